"""What a fit to the record finds."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from core.network.model import Floats

#: The record has told little about a value if it removes less than this share of its variance.
LEAST_LEARNED = 0.5


class Fitted(NamedTuple):
    """A fitted value with its 95% interval, and the value that the fit started from."""

    value: float
    low: float
    high: float
    start: float
    learned: float  # the share of the variance of its logarithm that the record removed

    @property
    def rests_on_start(self) -> bool:
        return self.learned < LEAST_LEARNED


class FittedKind(NamedTuple):
    """One kind of element on one feeder, or in the whole network if `feeder` is None.

    `size` counts km of lines and cables, customers for `other`, and elements for the rest. The
    rate is for each of those, in a year.
    """

    kind: str
    feeder: str | None
    size: float
    rate: Fitted
    repair_hours: Fitted

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {
            "rate": self.rate._asdict(),
            "repair_hours": self.repair_hours._asdict(),
        }


@dataclass(frozen=True, eq=False)
class Fit:
    kinds: tuple[FittedKind, ...]  # those of the whole network come first
    by_node: Floats  # the failures in a year and the repair hours of each bus, then each branch
    other: Floats  # by bus: the interruptions and hours in a year that no element explains
    before: Floats  # by bus: the interruptions and hours in a year at the starting rates
