"""Turn dataclasses and named tuples into JSON data for a saved file, and read them back.

A record is such data: dictionaries, lists, texts, numbers, booleans and None. A translatable `Text`
stays a `Text` in both directions, and the file's writer keeps its recipe. An infinity stays a
float.
"""

import base64
import zlib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import MISSING, fields, is_dataclass
from datetime import datetime
from functools import cache
from typing import (
    Any,
    NotRequired,
    TypedDict,
    TypeVar,
    get_args,
    get_origin,
    get_type_hints,
    overload,
)

import msgspec
import numpy as np

from core.errors import InputError
from core.text import Text

T = TypeVar("T")
Record = Mapping[str, Any]

_UNCHANGED = frozenset({str, Text, float, int, bool, type(None)})
#: What reading a damaged record can raise, be it in `decode` or in looking up the ids that it has.
_DAMAGE = (LookupError, TypeError, ValueError, AttributeError, OverflowError)


def encode(value: Any, without: Collection[str] = ()) -> Any:
    """Return a value as JSON data. If it is a dataclass, the fields in `without` are left out.

    A dataclass becomes an object with a key for each field. A tuple, named or not, and an array
    become lists, a set a sorted list, a time its ISO text, and a complex number its two parts.
    """
    if type(value) in _UNCHANGED:
        return value
    if isinstance(value, (tuple, list)):
        return list(value) if _UNCHANGED.issuperset(map(type, value)) else [*map(encode, value)]
    if isinstance(value, Mapping):
        return {key: v if type(v) in _UNCHANGED else encode(v) for key, v in value.items()}
    if is_dataclass(value):
        return {
            name: own if type(own := getattr(value, name)) in _UNCHANGED else encode(own)
            for name in _defaults(value.__class__)
            if name not in without
        }
    if isinstance(value, complex):
        return [float(value.real), float(value.imag)]
    if isinstance(value, np.ndarray | np.generic):
        return encode(value.tolist()) if value.dtype.kind == "c" else value.tolist()
    if isinstance(value, set | frozenset):
        return encode(sorted(value))
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, str | int | float):
        return value
    raise TypeError(f"A {type(value).__name__} cannot be saved.")


def encode_sparse(value: Any) -> dict[str, Any]:
    """Return a dataclass as JSON data, without the fields that have their default."""
    usual = _defaults(value.__class__)
    return {name: encode(own) for name in usual if (own := getattr(value, name)) != usual[name]}


@overload
def decode(kind: type[T], record: Any, /, **given: Any) -> T: ...
@overload
def decode(kind: object, record: Any, /) -> Any: ...
def decode(kind: Any, record: Any, /, **given: Any) -> Any:
    """Return the value of this type that a record stands for. Call it inside `refusing`.

    Types are strict, except that a whole number is taken for a float: anything else raises
    `ValueError`. An unknown key is passed over, since a later release may have added it, and a
    missing key takes its field's default. `given` are fields of a dataclass that are not read from
    the record, such as the network.
    """
    if given:
        return kind(**decode(_other_fields(kind, frozenset(given)), record), **given)
    try:
        value = msgspec.convert(record, kind, dec_hook=_decode_numeric)
    except msgspec.ValidationError as error:
        raise ValueError(str(error)) from None
    _fill_defaults(value)
    return value


def deflated(content: bytes) -> str:
    """Return bulky content as a short text for a record."""
    return base64.b64encode(zlib.compress(content, 1)).decode()


def inflated(text: str, most_bytes: int) -> bytes:
    """Return the start of what `deflated` was given. Raises `ValueError` or `zlib.error`."""
    return zlib.decompressobj().decompress(base64.b64decode(text), most_bytes)


@contextmanager
def refusing(message: str) -> Iterator[None]:
    """Raise `InputError` with this message if the record that is read inside is damaged."""
    try:
        yield
    except _DAMAGE as error:
        raise InputError(message) from error


@cache
def _defaults(kind: Any) -> dict[str, Any]:
    """Return each field's default by its name, or `MISSING` if it has no fixed one."""
    return {item.name: item.default for item in fields(kind)}


@cache
def _other_fields(kind: Any, given: frozenset[str]) -> Any:
    """Return the type of a dictionary that holds a dataclass's fields, but for those given."""
    hints, keys = get_type_hints(kind, include_extras=True), {}
    for item in (item for item in fields(kind) if item.name not in given):
        is_needed = item.default is MISSING and item.default_factory is MISSING
        keys[item.name] = hints[item.name] if is_needed else NotRequired[hints[item.name]]
    return TypedDict(kind.__name__, keys)  # type: ignore[operator]


def _fill_defaults(value: Any) -> None:
    """Give each dataclass in a value all its fields, in order, as its constructor would.

    msgspec leaves a missing field to the class's attribute, where `vars` does not find it.
    """
    if isinstance(value, dict):
        value = value.values()
    elif not isinstance(value, tuple | list | set | frozenset):
        if not is_dataclass(value):
            return
        own = {name: getattr(value, name) for name in _defaults(value.__class__)}
        if hasattr(value, "__dict__"):
            object.__setattr__(value, "__dict__", own | vars(value))
        value = own.values()
    if not _UNCHANGED.issuperset(map(type, value)):
        for each in value:
            if type(each) not in _UNCHANGED:
                _fill_defaults(each)


def _decode_numeric(kind: Any, saved: Any) -> complex | np.ndarray:
    """Read a complex number, or an array of real numbers or flags. The caller checks its shape."""
    if kind is complex:
        return complex(*msgspec.convert(saved, tuple[float, float]))
    if get_origin(kind) is not np.ndarray:
        raise NotImplementedError(kind)
    (dtype,) = get_args(get_args(kind)[1])
    cells = np.array(msgspec.convert(saved, list), object)
    msgspec.convert(cells.ravel().tolist(), list[type(dtype().item())])  # type: ignore[misc]
    return cells.astype(dtype)
