"""What a header says about its column: the role that it may play, and the unit of its times."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from robocell.part_lists.meaning.words import (
    SECONDS_IN,
    UNKNOWN,
    UNSPACED,
    folded,
    meanings,
    unit_named,
)

LONGEST_HEADER = 120
_CLOCKS = {
    "h:mm:ss": re.compile(r"\[?h{1,2}\]?[:._ ]m{1,2}(in)?[:._ ]s{1,2}(e[ck])?\b|\bhms\b"),
    "mm:ss": re.compile(r"\[?(m{1,2}|min|dk|dd)\]?:(s{1,2}|se[ckg]|sn)\b|\bmm[_ ]?ss\b"),
    "h:mm": re.compile(r"\[?(h{1,2}|hrs?|std|sa|ss)\]?:(m{1,2}|min|dk|dd)\b|\bhh[_ ]?mm\b"),
}
# The s of "Hour(s)" is not seconds, and the d of "d'usinage" is not days.
_FALSE_UNITS = re.compile(
    r"(?<=hour|nute|eure|part|item|hine)\(s\)|\bd['’]|(?<=000)'?s(?=\))", re.IGNORECASE
)
_BRACKETED_WORD = re.compile(r"[(\[]([^\W\d_]+)\.?[)\]]")
_GERMAN = re.compile(r"zeit|dauer|st(k|ue?ck)|teil|gesamt|rue?st|bearb|^\W*std\W*$")
MACHINE = re.compile(r"\bM[ -]?\d|\bM/C\b", re.IGNORECASE)
_ONE_UNIT = {"part", "pieces", "unit", "cycle"}
_ORDER = ("order", "lot")
_TERMS = ("due", "release", "priority")
_NO_PART_OF_THE_WORK = ("unrelated", "date", "start", "end", "priority", "position")
_TIME_WORDS = ("time", "cycle", "process", "setup")


@dataclass(frozen=True)
class Header:
    """`words` are the meanings of the header's words, in order."""

    words: tuple[str, ...]
    clock: str | None
    may_hide_unit: bool

    @property
    def has_unknown(self) -> bool:
        return UNKNOWN in self.words

    @property
    def is_unknown(self) -> bool:
        return set(self.words) <= {UNKNOWN, "filler", "in"}

    @property
    def is_unrelated(self) -> bool:
        return self.has(*_NO_PART_OF_THE_WORK)

    def has(self, *wanted: str) -> bool:
        return any(word in wanted for word in self.words)

    def has_only(self, *allowed: str) -> bool:
        return bool(self.words) and all(word in (*allowed, "filler", "in") for word in self.words)

    def is_per(self, *wanted: str) -> bool:
        return any(first == "per" and second in wanted for first, second in pairwise(self.words))

    @property
    def numbers(self) -> list[str]:
        return [word for word in self.words if word.isdecimal()]

    @property
    def units(self) -> list[str]:
        units = [word for word in self.words if word in SECONDS_IN]
        if len(units) > 1 and self._min_may_be_minimum:
            units = units[1:]
        return list(dict.fromkeys(units + ["h"] * self.has("hourly")))

    @property
    def unit(self) -> str | None:
        return self.units[0] if self.units and not self.unit_is_unclear else None

    @property
    def unit_is_unclear(self) -> bool:
        """True of "Time (TMU)", "Time (1/100 min)" and "Min time"."""
        scaled = any(
            word in ("10", "100", "1000", "01", "001") and after in SECONDS_IN
            for word, after in pairwise(self.words)
        )
        maybe_minimum = self._min_may_be_minimum and self.units == ["min"]
        maybe_minimum &= self.words.count("min") == 1
        scaled &= not self.has("operation")
        return (
            len(self.units) > 1
            or self.has("other unit", "doubtful unit")
            or scaled
            or maybe_minimum
        )

    @property
    def _min_may_be_minimum(self) -> bool:
        return self.words[:1] == ("min",) and self.has("time") and not self.has("per")

    @property
    def units_per_value(self) -> int:
        """100 for "Minutes per 100 pieces"."""
        for word, count, after in zip(
            self.words, self.words[1:], (*self.words[2:], ""), strict=False
        ):
            is_per = word == "per" or (count in ("100", "1000") and after in (UNKNOWN, "pieces"))
            if is_per and count.isdecimal() and after not in SECONDS_IN:
                return max(1, int(count[:9]) * (1000 if after == "000" else 1))
        return 1

    @property
    def is_rate(self) -> bool:
        if self.has("time") or self.is_per(*_ONE_UNIT):
            return False
        # In "pcs hr", the order of the words stands for the slash.
        is_implied = any(a == "pieces" and b in ("h", "min") for a, b in pairwise(self.words))
        is_counted = self.has("part", "pieces", "quantity", "unit", "cycle", UNKNOWN)
        is_per_time = self.is_per(*SECONDS_IN, "other unit")
        is_per_time &= is_counted or self.has_only("per", *SECONDS_IN)
        return self.has("rate", "hourly") or is_per_time or (is_implied and not self.has("per"))

    @property
    def may_be_rate(self) -> bool:
        """Unknown words may count pieces: szt_h, or kpl/tunti."""
        if self.has(*_TIME_WORDS) or not self.has_unknown or self.is_per(*_ONE_UNIT):
            return False
        if self.units:
            return self.units == ["h"] and self.words[0] != "h"
        return self.has("per", "pieces")

    @property
    def counts_nests(self) -> bool:
        """True of "Parts per cycle" and "Cavities"."""
        is_per_cycle = self.is_per("cycle") and self.words[0] in ("part", "pieces", "quantity")
        return (is_per_cycle or self.has("nests")) and not self.has("time", *SECONDS_IN)

    @property
    def is_per_unit(self) -> bool:
        return self.has(*_ONE_UNIT - {"cycle"}, "per") or self.units_per_value > 1

    @property
    def may_be_lot_total(self) -> bool:
        """True of "Total time" and "Batch time", and of a plain "Hours"."""
        if self.is_per(*_ORDER) or self.has("all"):
            return True
        if self.has("part", "pieces", "unit") and not self.has("total", *_ORDER):
            return False
        if self.is_per(*_ONE_UNIT) or self.units_per_value > 1:
            return False
        plain_hours = self.units == ["h"] and not self.has("time", "cycle", "process")
        return self.has("total", *_ORDER) or plain_hours

    def fit(self, role: str) -> int:
        """How well the header suits a role; 0 is not at all."""
        is_foreign = self.is_unrelated or (self.has(*_TERMS) and role != "quantity")
        if not self.words or (is_foreign and role not in _TERMS):
            return 0
        score: int = getattr(self, f"_fit_{role}")()
        return max(1, 2 * score - self.has(UNKNOWN)) if score else 0

    def _fit_time(self) -> int:
        if self.has("setup") or self._fit_unit():
            return 0
        if self.is_rate:
            return 2 if self.units else 1
        if self.has("quantity", "identifier", "name", "description") or self.counts_nests:
            return 0
        if not (self.has("time") or self.units or self.clock):
            is_work = self.has("cycle", "process")
            return 2 * (is_work and self.has_only("process", "actual", *_ONE_UNIT, "per"))
        if not self.has(*_TIME_WORDS) and self.has("day"):
            return 0
        if self.has("actual"):
            return 2
        if self.has("total", "all", *_ORDER) and self.may_be_lot_total:
            return 3
        return 5 if self.has("process", "machine", "operation", *_ONE_UNIT) else 4

    def _fit_setup(self) -> int:
        if not self.has("setup") or self.has("identifier", "quantity", "name", "description"):
            return 0
        if self.has("family") or (self.has("unit") and self.words[-1] == "unit"):
            return 0
        return 1 if self.has("actual") else 2 + bool(self.has("time") or self.units or self.clock)

    def _fit_quantity(self) -> int:
        if self.has("hourly", "time", "setup", "machine", *SECONDS_IN):
            return 0
        if self.has("per") and not self.is_per(*_ORDER):
            return 0
        if self.has("operation", "unit"):
            return int(self.has("quantity") and self.words[-1] != "unit")
        if self.has("quantity"):
            return 1 if self.has("actual") else 2
        return int(self.has("pieces") and not self.has("name", "cycle", "identifier"))

    def _fit_machines(self) -> int:
        kinds = ("machine", "work centre")
        if not self.has(*kinds) or not self.has_only(*kinds, "identifier", "name", "description"):
            return 0
        return 1 if self.has("description") else 2

    def _fit_operation(self) -> int:
        kinds = ("cycle", "process")
        if self.has(*kinds) and self.has_only(*kinds, "identifier", "name"):
            return 1
        if self.has("time", "quantity", "setup", "machine", *SECONDS_IN):
            return 0
        if self.has("sequence"):
            return 4
        return self.has("operation") * (2 if self.has("name", "description") else 3)

    def _fit_family(self) -> int:
        """A product family says nothing about changeovers."""
        return int(self.has("family") and self.has_only("family", "setup", "identifier", "name"))

    def _fit_due(self) -> int:
        if self.has("material", "start", "release", "actual", "operation"):
            return 0
        if self.has("due"):
            return 2 if self.has("unrelated") else 3
        return int(self.has("end") and not self.has("unrelated"))

    def _fit_release(self) -> int:
        return int(self.has("release") and not self.has("actual", "quantity"))

    def _fit_priority(self) -> int:
        return int(self.has("priority"))

    def _fit_unit(self) -> int:
        words = self.words
        is_time_unit = self.has("unit") and self.has_only("unit", "time", "cycle")
        # "Time unit" and "Unit of time" name a unit, while "Unit time" is a time.
        return int(is_time_unit and (words[-1] == "unit" or self.has("filler")))

    def _fit_order(self) -> int:
        return int(self.has(*_ORDER) and self.has_only(*_ORDER, "identifier", "cycle")) * (
            1 + self.has("order")
        )

    def _fit_base(self) -> int:
        return int(self.has("base quantity"))

    def _fit_name(self) -> int:
        if self.has("time", "quantity", "per", "setup", "total"):
            return 0
        if self._fit_order():
            return 3
        if self.has(
            "machine", "operation", "sequence", "cycle", "process", "work centre"
        ) and not self.has("part"):
            return 0
        if self.has("part"):
            return 4 if self.has("description") else 5
        if self.has("name"):
            return 4
        if self.has("description", "material", "identifier", *_ORDER):
            return 3
        return int(self.has("pieces"))


@lru_cache(maxsize=4096)
def understood(text: str) -> Header:
    text, clock = _FALSE_UNITS.sub(" ", text), None
    spaced = text.lower().replace("_", " ")
    for name, pattern in _CLOCKS.items():
        if pattern.search(spaced):
            text, clock = pattern.sub(" time ", spaced), name
            break
    words = meanings(text)
    if "m" in words:
        is_minutes = not set(_TIME_WORDS).isdisjoint(words) and not MACHINE.search(text)
        words = tuple(("min" if is_minutes else UNKNOWN) if word == "m" else word for word in words)
    if "std" in words:
        is_last = words[-1] == "std" and not any(word in SECONDS_IN for word in words)
        is_hours = _GERMAN.search(folded(text)) and not any(word in SECONDS_IN for word in words)
        is_hours = is_hours or (is_last and words[-2:-1] in (("per",), ("pieces",)))
        meaning = "h" if is_hours else "doubtful unit" if is_last and len(words) > 1 else "filler"
        words = tuple(meaning if word == "std" else word for word in words)
    bracketed = _BRACKETED_WORD.findall(text)
    if any(meanings(word) == (UNKNOWN,) for word in bracketed) and SECONDS_IN.keys().isdisjoint(
        words
    ):
        words += ("doubtful unit",)
    return Header(words, clock, _may_hide_unit(text, words))


def _may_hide_unit(text: str, words: tuple[str, ...]) -> bool:
    """A unit comes last. "Laser time" and "Time on M1" hide none, but "Time in xyz" may."""
    if words[-1:] != (UNKNOWN,):
        return False
    if len(words) == 1:
        return bool(UNSPACED.search(text))
    return words[-2] != "filler" or set(words).isdisjoint(_TIME_WORDS)


def unit_in_cell(text: str) -> Header | None:
    """What a cell such as min, H, min/100 or pcs/h says, if it names a unit of time."""
    unit = unit_named(text)
    said = Header((unit,), None, False) if unit else understood(text[:LONGEST_HEADER])
    # The 100 of min/100 belongs to the unit, and that of drawing D-100 does not.
    count = said.numbers if said.units_per_value > 1 or said.is_per("1") else ()
    words = ("per", "hourly", *_ONE_UNIT, *SECONDS_IN, *count)
    return said if said.unit and said.has_only(*words) and not text[0].isdecimal() else None


def without_unit(text: str) -> str:
    """The "Turning" of "Turning time (min)"."""
    words = re.sub(r"[(\[].*", "", text).replace("_", " ").split()
    unwanted = {"time", "in", *SECONDS_IN}
    return " ".join(word for word in words if not set(meanings(word)) <= unwanted).strip(" ,")
