"""Reads a quantity or a list of machines from one cell."""

import re
from collections.abc import Set
from functools import lru_cache
from unicodedata import normalize

from robocell.part_lists.meaning.cells.numbers import NUMBER, CellError, parse_number, plain
from robocell.part_lists.meaning.words import meanings
from robocell.problem.cell import MAX_MACHINES
from robocell.problem.part import MAX_UNITS

NOTHING = frozenset({"", "-", "--", "–", "—", "n/a", "none"})

_COUNTED = re.compile(rf"[x×]? ?(?P<number>{NUMBER}) ?(?:[x×]|(?P<word>[^\W\d_]+)\.?)?")
_MACHINE_WORD = re.compile(r"[^\W\d_]+\.?(?:[-_ #]+(?=\d))?")
_MACHINE_RANGE = re.compile(r"(\d{1,3})(?:[-–](\d{1,3}))?")
_MACHINE_SEPARATORS = re.compile(r"[\s,;/|+&\[\]()]+")
_CENTRE_SEPARATORS = re.compile(r"[,;|\n，、]| (?:or|oder|ou|veya) ")
_CONJUNCTIONS = frozenset({"or", "and", "oder", "und", "ou", "et", "o", "y", "e", "veya", "ve"})
_ANY_MACHINE = frozenset(
    {"*", "all", "any", "both", "either", "alle", "beide", "beliebig", "toutes", "tous", "todas"}
    | {"cualquiera", "tutte", "qualsiasi", "hepsi", "tümü"}
)


def count_text(text: str) -> str:
    """The number in "12 pcs" or "12x"."""
    match = (
        None if text[-1:].isdecimal() and text[:1].isdecimal() else _COUNTED.fullmatch(plain(text))
    )
    if match and meanings(match["word"] or "pcs") in (("pieces",), ("part",), ("unit",)):
        return match["number"]
    return text


def parse_quantity(text: str, decimal: str | None) -> int:
    number = parse_number(count_text(text), decimal)
    if number is None:
        raise CellError("is not a number")
    if number < 0:
        raise CellError("is negative")
    if number > MAX_UNITS:
        raise CellError(f"is over the limit of {MAX_UNITS:,} units")
    if abs(number - round(number)) > 1e-9:
        raise CellError("is not a whole number")
    return round(number)


@lru_cache(maxsize=1024)
def parse_machines(text: str) -> tuple[int, ...] | None:
    """The machines in "M1, M3", "1-3" or "Machine 2". None means any."""
    if text.lower() in NOTHING or text.lower() in _ANY_MACHINE:
        return None
    fault = CellError(f"is not a list of machines from M1 to M{MAX_MACHINES}, such as M1, M3")
    bare = re.sub(r"\s*([-–])\s*", r"\1", _MACHINE_WORD.sub(_without_machine_word, text))
    numbers: set[int] = set()
    for item in filter(None, _MACHINE_SEPARATORS.split(bare)):
        match = _MACHINE_RANGE.fullmatch(item)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= first <= last <= MAX_MACHINES:
            raise fault
        numbers.update(range(first, last + 1))
    if not numbers:
        raise fault
    return tuple(sorted(numbers))


def is_machine_list(text: str) -> bool:
    try:
        parse_machines(text)
    except CellError:
        return False
    return True


def is_numbered(text: str) -> bool:
    """Whether it names machines by their numbers, even one past the limit."""
    return bool(parse_machines(text) if is_machine_list(text) else re.fullmatch(r"M\d\d?", text))


def centres_in(text: str, known: Set[str]) -> tuple[str, ...]:
    """The work centres in "VMC 1, VMC 2". Saw/Deburr is one, unless `known` has both."""
    if text.lower() in NOTHING or text.lower() in _ANY_MACHINE:
        return ()
    centres = []
    for item in _CENTRE_SEPARATORS.split(text.strip("[]{}")):
        pieces = [piece.strip(" '\"") for piece in re.split(r"[/+]| (?=M\d)", item)]
        is_series = len({piece.rstrip("0123456789 ") for piece in pieces}) == 1
        is_several = is_series or all(centre_key(piece) in known for piece in pieces)
        centres += (
            pieces
            if is_several and centre_key(item) not in known - {centre_key(text)}
            else [item.strip(" '\"")]
        )
    return tuple(filter(None, centres))


def centre_key(name: str) -> str:
    """Case and spaces make no other work centre."""
    return "".join(spelling_key(name).split())


def spelling_key(name: str) -> str:
    """The same for a name that was typed twice, once in capitals or with a full stop."""
    return normalize("NFKC", name).casefold().rstrip(".")


def _without_machine_word(match: re.Match[str]) -> str:
    word = match[0].rstrip("-_ #.").lower()
    is_known = word in ("m", "mc", "cnc") or word in _CONJUNCTIONS or meanings(word) == ("machine",)
    return " " if is_known else match[0]
