"""Users' names, cut to a length that fits."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import takewhile


def shortened(text: str, longest: int) -> str:
    """The end stays, as sizes and numbers stand there."""
    tail = longest // 3
    return text if len(text) <= longest else f"{text[: longest - tail - 1]}…{text[-tail:]}"


def short_names(names: Sequence[str], longest: int) -> list[str]:
    """Names that differ still do: each keeps the stretch where it parts from its lookalikes."""
    short = [shortened(name, longest) for name in names]
    lookalikes = defaultdict(list)
    for index, text in enumerate(short):
        lookalikes[text].append(index)
    head = longest // 3
    for group in lookalikes.values():
        if len(group) > 1:
            columns = zip(*(names[index] for index in group), strict=False)
            shared = sum(1 for _ in takewhile(lambda letters: len(set(letters)) == 1, columns))
            first = max(shared - head // 2, head)
            for index in group:
                rest = names[index][first:]
                cut = rest[: longest - head - 2] + "…" if len(rest) >= longest - head else rest
                short[index] = f"{names[index][:head]}…{cut}"
    counts = Counter(short)
    return [text if counts[text] == 1 else f"{text} [{n}]" for n, text in enumerate(short, 1)]
