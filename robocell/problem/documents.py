"""Internal: reading JSON documents with clear messages, and writing them."""

import io
import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import Field
from dataclasses import fields as dataclass_fields
from operator import methodcaller
from typing import Any, TypeVar

from robocell.problem.errors import InputError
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
    """`long_lists` and arrays are added one at a time: their text is far smaller than a list."""
    encode = json.JSONEncoder(
        ensure_ascii=False, separators=(",", ":"), default=methodcaller("tolist")
    ).encode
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

    def build(self, kind: Callable[..., T], required: tuple[str, ...] = (), **read: object) -> T:
        """Passes the fields to a dataclass, which checks their values. `read` replaces some."""
        known = {field.name for field in _stored_fields(kind)}
        for key in self.document.keys() - known:
            raise InputError(f'{self.what} is damaged: "{key}" is not one of its fields.')
        for key in required:
            self._present(key, None)
        return kind(**self.document | read)

    def _present(self, key: str, default: object) -> object:
        value = self.document.get(key, default)
        if value is None:
            raise InputError(f'{self.what} is damaged: "{key}" is missing.')
        return value


def fields_to_dict(value: Any, always: tuple[str, ...] = ()) -> Any:
    """A dataclass as JSON values. Fields that are at their defaults are left out."""
    if isinstance(value, tuple):
        return [fields_to_dict(entry) for entry in value]
    if isinstance(value, str | int | float):
        return value
    return {
        field.name: fields_to_dict(entry)
        for field in _stored_fields(value)
        if (entry := getattr(value, field.name)) != field.default or field.name in always
    }


def _stored_fields(kind: Any) -> list[Field[Any]]:
    return [field for field in dataclass_fields(kind) if field.compare]
