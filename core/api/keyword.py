"""A keyword of a study, declared once. Its flag, its help and its checks all come from that."""

import numbers
import os
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, time
from difflib import get_close_matches
from typing import Any, Literal

import numpy as np

from core.errors import InputError, KeywordError, must_be
from core.files import check_ending
from core.monitor import Monitor
from core.network.model import Network
from core.network.schema import cell_text
from core.options import Option, split_ids
from core.switching.form.template import Template
from core.text import mark, tr

Kind = Literal[
    "flag", "int", "float", "text", "ids", "path", "time", "table", "form", "answers", "monitor"
]
TABLE_ENDINGS = (".csv", ".xlsx")


@dataclass(frozen=True)
class Keyword:
    name: str
    kind: Kind
    help: str  # marked for translation
    default: Any = None
    metavar: str = ""  # what the flag's help calls its value
    unit: str = ""
    choices: Collection[str] = ()
    endings: Collection[str] = ()  # those of a file that it writes
    #: The value of its flag when that is given alone, and of `True` in Python.
    alone: Any = None

    @classmethod
    def of(cls, item: Option) -> "Keyword":
        kinds: dict[type, Kind] = {bool: "flag", int: "int", float: "float", tuple: "ids"}
        kind = kinds.get(item.kind, "time" if item.name == "at" else "text")
        return cls(item.name, kind, item.help, item.default, unit=item.unit, choices=item.choices)

    @property
    def flag(self) -> str:
        return ("--no-" if self.default is True else "--") + self.name.replace("_", "-")

    @property
    def annotation(self) -> str:
        return _KINDS[self.kind][0] + " | None" * (self.default is None)

    def taken(self, value: Any) -> Any:
        """Return the value in the form that the engine takes, or raise `InputError`."""
        if isinstance(value, np.generic | np.ndarray) and not value.ndim:
            value = (value.astype("datetime64[s]") if value.dtype.kind == "M" else value).item()
        if value is None:
            return self.default
        if isinstance(value, bool) and self.alone is not None:
            return self.alone if value else None
        _, wanted, convert = _KINDS[self.kind]
        try:
            value = convert(value)
        except TypeError:
            raise wrong_type(self.name, tr(wanted), value) from None
        if self.choices and value not in self.choices:
            wanted = tr("one of {choices}", choices=", ".join(self.choices))
            raise InputError(must_be(f"{self.name} ({self.flag})", wanted, value))
        if self.endings is TABLE_ENDINGS and not value.lower().endswith(TABLE_ENDINGS):
            raise InputError(tr("{path}: the name must end in .csv or .xlsx.", path=value))
        if self.endings:
            check_ending(value, self.endings)
        return value


def flag(name: str, help: str) -> Keyword:
    return Keyword(name, "flag", help, False)


def ids(name: str, help: str) -> Keyword:
    return Keyword(name, "ids", help, ())


def path(name: str, help: str, endings: Collection[str] = (), metavar: str = "FILE") -> Keyword:
    return Keyword(name, "path", help, metavar=metavar, endings=endings)


def wrong_type(name: str, wanted: str, value: object) -> KeywordError:
    shown = " ".join(repr(value).split())
    given = f"{type(value).__name__} {shown}" if len(shown) <= 40 else type(value).__name__
    text = tr(
        "{name} must be {wanted}. It was given {given}.", name=name, wanted=wanted, given=given
    )
    return KeywordError(text)


def checked_source(source: object) -> Network | str:
    if isinstance(source, str | os.PathLike):
        return checked_path(source)
    if isinstance(source, Network):
        return source
    wanted = tr("a Network, a path or the name of a sample")
    error = wrong_type("network", wanted, source)
    if isinstance(source, Mapping):
        text = mark(
            "core.network_from_tables makes a Network of tables. Save a pandapower network with "
            "pandapower.to_json, and give its path."
        )
        error.args = (f"{error} {tr(text)}",)
    raise error


def nearest(name: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the known names most like this one, if there are any."""
    names, lower = list(known), name.lower()
    alike = get_close_matches(lower, names, 1, 0.8)
    alike = alike or [each for each in names if lower in each.split("_")][:3]
    alike = alike or get_close_matches(lower, names, 2)
    return tr("Did you mean {names}?", names=", ".join(f"'{n}'" for n in alike)) if alike else ""


def _only(*kinds: type) -> Callable[[Any], Any]:
    def checked(value: Any) -> Any:
        if not isinstance(value, kinds) or (isinstance(value, bool) and bool not in kinds):
            raise TypeError
        return value

    return checked


def _flag(value: Any) -> bool:
    if not isinstance(value, int) or value not in (0, 1):
        raise TypeError
    return bool(value)


def _number(value: Any) -> Any:
    """A number may be written as it is on the command line."""
    if not isinstance(value, str):
        return _only(numbers.Real)(value)
    try:
        return int(value) if value.isdecimal() else float(value)
    except ValueError:
        raise TypeError from None


def _whole(value: Any) -> int:
    value = _number(value)
    return _only(int)(int(value) if isinstance(value, float) and value.is_integer() else value)


def _text(value: Any) -> str:
    """An id or a name may be a number, as it is in a data frame."""
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, str):
        return str(value)
    if value != _only(numbers.Real)(value):
        raise TypeError
    return cell_text(float(value)) if isinstance(value, float | np.floating) else str(value)


def _ids(value: Any) -> tuple[str, ...]:
    if isinstance(value, str | numbers.Real):
        return split_ids(_text(value))
    if isinstance(value, bytes | Mapping) or hasattr(value, "columns"):
        raise TypeError
    return tuple(map(_text, value))


def checked_path(value: Any) -> str:
    """No shell has put the home folder in place of a `~`."""
    name: str = _only(str)(os.fspath(value))
    return os.path.expanduser(name) if name[:2] in ("~/", "~" + os.sep) else name  # noqa: PTH111


def _time(value: Any) -> str:
    """A book takes several."""
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping):
        return ",".join(map(_time, value))
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[s]").item()
    return value.isoformat() if isinstance(value, date | time) else _only(str)(value)


def _answers(value: Any) -> dict[str, str]:
    if isinstance(value, Mapping):
        return {_text(key): ",".join(_each(answer)) for key, answer in value.items()}
    return dict(answer.rpartition("=")[::2] for answer in _each(value))


def _each(value: Any) -> tuple[str, ...]:
    return (_text(value),) if isinstance(value, str | numbers.Real | os.PathLike) else _ids(value)


def _table(value: Any) -> Any:
    if isinstance(value, str | os.PathLike):
        return checked_path(value)
    if hasattr(value, "columns") and hasattr(value, "reset_index"):  # An index may hold the ids.
        names = [name for name in value.index.names if name and name not in value.columns]
        return value.reset_index(names) if names else value
    return value if hasattr(value, "keys") else list(value)


def _form(value: Any) -> str | Template:
    return value if isinstance(value, Template) else checked_path(value)


#: By kind: its annotation, what a message says is wanted, and its conversion.
_KINDS: dict[Kind, tuple[str, str, Callable[[Any], Any]]] = {
    "flag": ("bool", mark("True or False"), _flag),
    "int": ("int", mark("a whole number"), _whole),
    "float": ("float", mark("a number"), _number),
    "text": ("str", mark("a text"), _text),
    "ids": ("str | Iterable[str]", mark("a list of ids, or one text with commas"), _ids),
    "path": ("str | Path", mark("a path"), checked_path),
    "time": ("str | datetime", mark("a time, such as '18:30'"), _time),
    "table": (
        "str | Path | Table",
        mark("a path, a list of rows or a data frame"),
        _table,
    ),
    "form": ("str | Path", mark("a path"), _form),
    "answers": ("Mapping[str, str]", mark("a dictionary"), _answers),
    "monitor": ("Monitor", "core.Monitor", _only(Monitor)),
}
