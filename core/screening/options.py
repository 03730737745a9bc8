"""The options of screening."""

from dataclasses import dataclass, fields
from typing import Any

from core.options import option
from core.restoration.options import CostOptions
from core.text import mark


@dataclass(frozen=True, kw_only=True)
class ScreeningOptions(CostOptions):
    faults: str = option(
        "buses", mark("Faults on"), mark("Fault each bus in turn, or each branch."),
        choices={"buses": mark("Buses"), "branches": mark("Branches")},
    )  # fmt: skip
    feeder: tuple[str, ...] = option(
        (), mark("Only feeders"),
        mark("Fault only what these branches or devices normally feed."),
    )  # fmt: skip
    compare_load_factor: float | None = option(
        None, mark("Compare with load multiplier"),
        mark("Screen every fault at this load multiplier too, and show the difference."),
        unit="×", low=0, high=100,
    )  # fmt: skip
    depth: str = option(
        "auto", mark("Search depth"),
        mark("Auto finds the cost that restoration does, and stops once nothing can be cheaper. "
             "Full always searches. Quick gives up much sooner, and may miss the cheapest plan."),
        choices={"auto": mark("Auto"), "full": mark("Full"), "quick": mark("Quick")},
        advanced=True,
    )  # fmt: skip
    workers: int | None = option(
        None, mark("Cores"), mark("How many to use, if not all. The results are the same."),
        low=1, high=256, advanced=True,
    )  # fmt: skip

    @property
    def is_quick(self) -> bool:
        return self.depth == "quick"

    @property
    def load_factors(self) -> tuple[float, ...]:
        second = self.compare_load_factor
        return (self.load_factor,) if second is None else (self.load_factor, second)

    def for_one_fault(self, load_factor: float) -> dict[str, Any]:
        """Return the values with which a restoration study repeats one fault."""
        values = {item.name: getattr(self, item.name) for item in fields(CostOptions)}
        return values | {"load_factor": load_factor, "time_limit": None}
