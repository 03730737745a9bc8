"""Study options, declared once: flags, forms, tooltips and checks all derive from the fields."""

import math
import numbers
import types
import typing
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from datetime import datetime
from functools import cache
from typing import Any, Self

from core.errors import InputError, must_be
from core.text import as_typed, mark, tr


@dataclass(frozen=True)
class Option:
    """One field of an options class. `kind` is float, int, bool, str, or tuple for ids."""

    name: str
    kind: type
    default: Any
    label: str
    help: str
    unit: str = ""
    low: float | None = None
    high: float | None = None
    choices: Mapping[str, str] = field(default_factory=dict)  # each value, and its marked label
    advanced: bool = False

    @property
    def flag(self) -> str:
        return ("--no-" if self.default is True else "--") + self.name.replace("_", "-")

    def parse(self, text: str) -> Any:
        """Read the value from a flag or a settings cell."""
        text = text.strip()
        if self.kind is tuple:
            return split_ids(text)
        if self.kind is str:
            return text
        try:
            if self.kind is bool:
                return ["no", "yes", "false", "true", "0", "1"].index(text.lower()) % 2 == 1
            if self.kind is int and text.lstrip("-").isdigit():
                return int(text)
            value = float(text)
        except ValueError:
            raise self._error(text) from None
        return int(value) if self.kind is int and value.is_integer() else value

    def check(self, value: Any) -> None:
        if value is None and self.default is None:
            return
        if self.kind is bool and value not in (True, False):
            raise self._error(value)
        if self.kind is str and not isinstance(value, str):
            raise self._error(value)
        if self.choices and value not in self.choices:
            raise self._error(value)
        if self.kind in (int, float):
            is_number = isinstance(value, numbers.Integral if self.kind is int else numbers.Real)
            valid = (
                is_number
                and abs(value) < 1e18
                and (-math.inf if self.low is None else self.low) <= value
                and not (self.high is not None and self.high < value)
            )
            if not valid:
                raise self._error(value)

    def _error(self, value: Any) -> InputError:
        wanted = tr("a whole number") if self.kind is int else tr("a number")
        if self.kind is str and not self.choices:
            wanted = tr("a text")
        elif self.choices or self.kind is bool:
            wanted = tr("one of {choices}", choices=", ".join(self.choices or ("yes", "no")))
        elif self.low is not None and self.high is not None:
            low, high = as_typed(self.low), as_typed(self.high)
            wanted = tr("{number} from {low} to {high}", number=wanted, low=low, high=high)
        elif self.low is not None:
            wanted = tr("{number} of at least {low}", number=wanted, low=as_typed(self.low))
        return InputError(must_be(f"{tr(self.label)} ({self.flag})", wanted, value))


def option(default: Any, label: str, help: str, **details: Any) -> Any:
    """Declare a field; `details` are `Option`'s unit, low, high, choices and advanced."""
    return field(default=default, metadata={"label": label, "help": help, **details})


def describe(options_class: type) -> tuple[Option, ...]:
    return _describe(options_class)  # The cache's own signature refuses dataclass types.


@cache
def _describe(options_class: type) -> tuple[Option, ...]:
    hints = typing.get_type_hints(options_class)
    described = []
    for item in fields(options_class):
        hint = hints[item.name]
        if isinstance(hint, types.UnionType):  # X | None
            hint = typing.get_args(hint)[0]
        kind = typing.get_origin(hint) or hint
        described.append(Option(item.name, kind, item.default, **item.metadata))
    return tuple(described)


def split_ids(text: str) -> tuple[str, ...]:
    return tuple(part.strip() for part in text.split(",") if part.strip())


def as_ids(value: str | Iterable[str]) -> tuple[str, ...]:
    """Ids from a comma-separated text or from a list."""
    return split_ids(value) if isinstance(value, str) else tuple(map(str, value))


class HasSettings(typing.Protocol):
    @property
    def settings(self) -> Mapping[str, str]: ...

    def place_of_setting(self, name: str) -> str: ...


def levels_option() -> Any:
    """For the studies that add up losses over demand levels."""
    return option(
        None,
        mark("Levels from profiles"),
        mark("Group the profiles' rows into this many levels, and add their peak and their low."),
        low=1,
        high=100,
    )


@dataclass(frozen=True, kw_only=True)
class StudyOptions:
    """What every study takes. Build it with `for_network`, which applies the network's settings."""

    v_min: float = option(
        0.93, mark("Lowest voltage"), mark("No supplied bus may fall below this voltage."),
        unit="pu", low=0, high=2,
    )  # fmt: skip
    v_max: float = option(
        1.05, mark("Highest voltage"), mark("No supplied bus may rise above this voltage."),
        unit="pu", low=0, high=10,
    )  # fmt: skip
    low_voltage_limits: bool = option(
        False,
        mark("Low-voltage limits"),
        mark(
            "Distribution transformers and the low voltage below them are limits too. Otherwise "
            "they are limits only where a plan works a device at low voltage."
        ),
        advanced=True,
    )
    lv_min: float = option(
        0.9,
        mark("Lowest LV voltage"),
        mark("The lowest voltage at 1 kV or less below a transformer, where it is lower."),
        unit="pu",
        low=0,
        high=2,
        advanced=True,
    )
    lv_max: float = option(
        1.1,
        mark("Highest LV voltage"),
        mark("The highest voltage at 1 kV or less below a transformer, where it is higher."),
        unit="pu",
        low=0,
        high=10,
        advanced=True,
    )
    load_factor: float = option(
        1.0, mark("Load multiplier"), mark("Multiplies every load and demand-response block."),
        unit="×", low=0, high=100,
    )  # fmt: skip
    at: str | None = option(
        None,
        mark("Time"),
        mark(
            "The moment in the profiles, such as 2025-01-31T18:30, 18:30 or 'now'. 'peak' is that "
            "of the most net load, and 'low' that of the least."
        ),
    )
    reach_margin: float = option(
        1.5,
        mark("Reach margin"),
        mark("The least fault current must be this many times the pickup of the device above."),
        unit="×",
        low=0,
        high=100,
        advanced=True,
    )
    seed: int = option(
        0, mark("Seed"), mark("The same seed gives the same result, unless time runs out."),
        low=0, advanced=True,
    )  # fmt: skip
    time_limit: float | None = option(
        None, mark("Time limit"), mark("Stop after this long and keep the best found."),
        unit="s", low=0, advanced=True,
    )  # fmt: skip
    lock: tuple[str, ...] = option(
        (), mark("Locked switches"), mark("Devices, or branches, that must not move.")
    )
    balanced: bool = option(
        False,
        mark("Balanced equivalent"),
        mark("Study a network that has per-phase data as if it were balanced."),
        advanced=True,
    )

    def __post_init__(self) -> None:
        for item in describe(type(self)):
            value = getattr(self, item.name)
            if item.kind is tuple and value is not None:
                object.__setattr__(self, item.name, as_ids(value))
            item.check(value)
        if self.at is not None and self.at.strip().lower() == "now":  # Fixed, so that it is saved.
            now = datetime.now().astimezone()
            object.__setattr__(self, "at", now.isoformat(timespec="minutes"))
        if self.v_min >= self.v_max:
            raise InputError(
                tr(
                    "The lowest voltage (--v-min {low}) must be below the highest "
                    "(--v-max {high}).",
                    low=self.v_min,
                    high=self.v_max,
                )
            )

    @classmethod
    def for_network(cls, network: HasSettings, **chosen: Any) -> Self:
        """Defaults, then the network's `settings` table, then what the caller chose."""
        values = {}
        for item in describe(cls):
            if item.name in network.settings and item.name not in chosen:
                try:
                    values[item.name] = item.parse(network.settings[item.name])
                    item.check(values[item.name])
                except InputError as error:
                    raise InputError(f"{network.place_of_setting(item.name)}: {error}") from None
        return cls(**values, **chosen)
