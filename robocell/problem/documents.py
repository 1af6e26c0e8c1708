"""Internal: reading JSON documents with clear messages, and the JSON form of a problem."""

import io
import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields as dataclass_fields
from typing import Any, TypeVar

from robocell.problem.cell import Cell
from robocell.problem.errors import InputError
from robocell.problem.model import Part, Problem
from robocell.problem.values import checked_number, is_encodable

Document = dict[str, Any]
T = TypeVar("T")

# Far above any makespan, and low enough that its milliseconds fit 64 bits.
_LARGEST_NUMBER = 1e15
_KIND_NAMES = {
    dict: "an object",
    list: "a list",
    str: "text",
    int: "a whole number",
    bool: "true or false",
}


def parse_json(data: bytes, what: str, convert: Callable[[Document], Document] = dict) -> object:
    """`convert` gets each object as soon as it is parsed."""
    try:
        return json.loads(data, object_hook=convert)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{what} is damaged or is not JSON: {error}.") from None


def json_bytes(document: Document, long_lists: Mapping[str, Iterator[Any]] | None = None) -> bytes:
    """`long_lists` are added an entry at a time, as their text is far smaller than they are."""
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
    text = io.BytesIO()
    text.write(encode(document)[:-1].encode())
    for key, entries in (long_lists or {}).items():
        text.write(f',\n"{key}":['.encode())
        for number, entry in enumerate(entries):
            text.write(f"{',' if number else ''}\n{encode(entry)}".encode())
        text.write(b"]")
    text.write(b"}")
    return text.getvalue()


class Fields:
    """The fields of one JSON object. A missing or mistyped one raises InputError."""

    def __init__(self, document: object, what: str) -> None:
        if not isinstance(document, dict):
            raise InputError(f"{what} is damaged: it must be a JSON object.")
        self.document: Document = document
        self.what = what

    def get(self, key: str, kind: type[T], default: T | None = None) -> T:
        value = self._present(key, default)
        if not isinstance(value, kind):
            raise InputError(f'{self.what} is damaged: "{key}" must be {_KIND_NAMES[kind]}.')
        if isinstance(value, str) and not is_encodable(value):
            raise InputError(f'{self.what} is damaged: "{key}" is not valid text.')
        return value

    def number(self, key: str, default: float | None = None) -> float:
        value = self._present(key, default)
        number = checked_number(value, f'{self.what} is damaged: "{key}"')
        if abs(number) > _LARGEST_NUMBER:
            raise InputError(f'{self.what} is damaged: "{key}" is {number:g}, which is too large.')
        return value if isinstance(value, int) else number

    def check_format(self, newest: int) -> None:
        version = self.get("format", int)
        if version > newest:
            raise InputError(
                f"{self.what} has format {version}, from a newer robocell. "
                f"This one reads up to format {newest}: upgrade robocell to open it."
            )
        if version < 1:
            raise InputError(f"{self.what} is damaged: there is no format {version}.")

    def build(self, kind: Callable[..., T], required: tuple[str, ...] = ()) -> T:
        """Passes the fields to a dataclass, which checks their values."""
        known = {field.name for field in dataclass_fields(kind)}  # type: ignore[arg-type]
        for key in self.document.keys() - known:
            raise InputError(f'{self.what} is damaged: "{key}" is not one of its fields.')
        for key in required:
            self._present(key, None)
        return kind(**self.document)

    def _present(self, key: str, default: object) -> object:
        value = self.document.get(key, default)
        if value is None:
            raise InputError(f'{self.what} is damaged: "{key}" is missing.')
        return value


def problem_to_dict(problem: Problem) -> Document:
    """Options that are at their defaults are left out."""
    parts = []
    for part in problem.parts:
        entry: Document = {"name": part.name, "time": part.time, "quantity": part.quantity}
        if part.machines:
            entry["machines"] = list(part.machines)
        if part.setup:
            entry["setup"] = part.setup
        parts.append(entry)
    return {"parts": parts, "cell": _cell_to_dict(problem.cell)}


def _cell_to_dict(cell: Cell) -> Document:
    entry: Document = {}
    entry.update({"handling": list(cell.handling)} if cell.handling else {"epsilon": cell.epsilon})
    entry.update({"travel": list(map(list, cell.travel))} if cell.travel else {"delta": cell.delta})
    if cell.machines != Cell.machines:
        entry["machines"] = cell.machines
    if cell.grippers != Cell.grippers:
        entry["grippers"] = cell.grippers
    return entry


def read_problem(document: object) -> Problem:
    fields = Fields(document, "The problem")
    parts = [
        Fields(entry, f"Part {number}").build(Part, required=("name", "time"))
        for number, entry in enumerate(fields.get("parts", list), 1)
    ]
    return Problem(parts, Fields(fields.get("cell", dict), "The cell").build(Cell))
