"""The changes of a variant as a user writes them in Python, checked as keywords are."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from core.api.keyword import Keyword, Kind
from core.variants.changes import NewTie, Reconductor, RemoteSwitch, Variant

_KINDS: dict[str, Kind] = {
    "length_km": "float",
    "price": "float",
    "remote": "flag",
    "branches": "ids",
}


def checked_works(given: Any) -> Any:
    """Return `given` with every change in it checked. Whatever else it holds is left as it is."""
    if isinstance(given, Mapping):
        return {name: checked_works(each) for name, each in given.items()}
    if isinstance(given, list | tuple):
        return [*map(checked_works, given)]
    if isinstance(given, Variant):
        changes = checked_works(given.changes)
        return replace(given, changes=tuple(changes) if isinstance(changes, list) else (changes,))
    if not isinstance(given, NewTie | Reconductor | RemoteSwitch):
        return given
    values: dict[str, Any] = {}
    for item in fields(given):
        value, kind = getattr(given, item.name), _KINDS.get(item.name, "text")
        if value is not item.default:
            is_empty = value is None and isinstance(item.default, str | tuple | bool | None)
            label = f"{type(given).__name__}.{item.name}"
            keyword = Keyword(label, kind, "", "")
            values[item.name] = item.default if is_empty else keyword.taken(value)
    return replace(given, **values)
