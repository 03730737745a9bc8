"""The map that joins a control system's point names to the network's ids."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, get_args

from core.codec import decode, encode_sparse, refusing
from core.errors import InputError, must_be
from core.measurements.snapshot import ElementTable, Quantity
from core.text import tr

_CHOICES = {"quantity": get_args(Quantity), "phase": tuple("abc"), "table": get_args(ElementTable)}


@dataclass(frozen=True)
class Point:
    """What one point measures. A quantity or a phase that is empty is left for the file to say."""

    point: str
    id: str = ""
    quantity: Quantity | Literal[""] = ""
    phase: str = ""
    factor: float = 1.0  # from the point's value to the quantity's unit and sign
    inverted: bool = False  # It reads closed while the switch is open.
    double_point: bool = False  # It is 1 if open and 2 if closed, as in IEC 60870 and DNP3.
    ignored: bool = False
    table: ElementTable | Literal[""] = ""  # for an id that several tables have

    def __post_init__(self) -> None:
        if not self.point or not (self.id or self.ignored):
            raise InputError(tr("{name} is missing.", name="id" if self.point else "point"))
        for name, choices in _CHOICES.items():
            if (given := getattr(self, name)) not in ("", *choices):
                wanted = tr("one of {choices}", choices=", ".join(choices))
                raise InputError(must_be(name, wanted, given))
        if not (math.isfinite(self.factor) and self.factor):
            raise InputError(must_be("factor", tr("a number other than zero"), self.factor))


@dataclass(frozen=True)
class PointMap:
    rows: tuple[Point, ...] = ()

    def __len__(self) -> int:
        return len(self.rows)

    def find(self, name: str) -> Point | None:
        """Capitals count only where they tell two points apart."""
        return self._by_name.get(name) or self._by_name.get(name.casefold())

    @cached_property
    def _by_name(self) -> dict[str, Point]:
        counts = Counter(row.point.casefold() for row in self.rows)
        caseless = {key: row for row in self.rows if counts[key := row.point.casefold()] == 1}
        return caseless | {row.point: row for row in self.rows}

    def joined(self, other: "PointMap") -> "PointMap":
        """Return the rows of both. For a point that both name, the other's row holds."""
        return PointMap(tuple({row.point: row for row in (*self.rows, *other.rows)}.values()))

    def to_json(self) -> list[dict[str, Any]]:
        """Return each row without the cells that have their default."""
        return [encode_sparse(row) for row in self.rows]

    @classmethod
    def from_json(cls, data: Any) -> "PointMap":
        with refusing(tr("The saved map of points is damaged.")):
            return cls(decode(tuple[Point, ...], data))
