"""Turns a header, or a word in a cell, into the meanings that the vocabulary gives it."""

import re
import unicodedata
from functools import cache, lru_cache

from robocell.part_lists.meaning.vocabulary import VOCABULARY

UNKNOWN = "unknown"
SECONDS_IN = {"ms": 0.001, "s": 1.0, "min": 60.0, "h": 3600.0, "day": 86400.0}

# Scripts in which a word for a unit needs no space before it.
UNSPACED = re.compile(r"[\u0e00-\u0e7f\u2e80-\ud7af]")

_LONGEST_PHRASE = 4
_LONGEST_WORD = 40
_SYMBOLS = str.maketrans(
    {"ı": "i", "/": " per ", "#": " no ", "%": " value "} | dict.fromkeys("$€£₺", " currency ")
)
_UMLAUTS_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
# Chinese, Japanese and Korean need no space before a Latin word: 工时min.
_WORD = re.compile(r"\d+|[^\W\d_\u1100-\u11ff\u2e80-\ud7af]+|[^\W\d_a-z]+")


def folded(text: str) -> str:
    """The text without case and accents, and with symbols such as / written as words."""
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_SYMBOLS)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@cache
def _lexicon() -> dict[str, str]:
    return {
        folded(spelling): meaning
        for meaning, languages in VOCABULARY.items()
        for words in languages.values()
        for word in words.split()
        for spelling in (word, word.translate(_UMLAUTS_SPELLED_OUT))
    }


@lru_cache(maxsize=4096)
def meanings(text: str) -> tuple[str, ...]:
    """One meaning for each word or phrase, in order. A number stands for itself."""
    as_written = _meanings_of(text)
    if UNKNOWN in as_written and _CAMEL_HUMP.search(text):
        split = _meanings_of(_CAMEL_HUMP.sub(" ", text))
        return max(as_written, split, key=lambda found: len(set(found) - {UNKNOWN}))
    return as_written


def unit_named(word: str) -> str | None:
    """The time unit that a word beside a number names."""
    found = meanings(word)
    unit = {"std": "h", "m": "min"}.get(found[0], found[0]) if len(found) == 1 else None
    return unit if unit in SECONDS_IN else None


def _meanings_of(text: str) -> tuple[str, ...]:
    words, lexicon = _WORD.findall(folded(text)), _lexicon()
    found: list[str] = []
    start = 0
    while start < len(words):
        for end in range(min(start + _LONGEST_PHRASE, len(words)), start, -1):
            if meaning := lexicon.get("_".join(words[start:end])):
                found.append(meaning)
                break
        else:
            word = words[start]
            found += [word] if word.isdecimal() else _compound(word) or _ending(word)
        start = end
    return tuple(found)


@lru_cache(maxsize=4096)
def _compound(word: str) -> tuple[str, ...]:
    """The meanings in a word made of known ones, perhaps linked by an s or an n."""
    lexicon = _lexicon()
    if word in lexicon and len(word) > 1:
        return (lexicon[word],)
    if len(word) <= _LONGEST_WORD:
        for cut in range(len(word) - 2, 2, -1):
            if word[:cut] in lexicon:
                linked = word[cut] in "sn"
                if rest := _compound(word[cut:]) or (linked and _compound(word[cut + 1 :])):
                    return (lexicon[word[:cut]], *rest)
    return ()


def _ending(word: str) -> tuple[str, ...]:
    """The last word of a compound says what it is: a Fräszeit is a Zeit."""
    lexicon = _lexicon()
    for cut in range(max(3, len(word) - _LONGEST_WORD), len(word) - 3):
        if lexicon.get(word[cut:]) in (
            "time",
            "quantity",
            "identifier",
            "unrelated",
            "date",
            "due",
        ):
            return (UNKNOWN, lexicon[word[cut:]])
    return (UNKNOWN,)
