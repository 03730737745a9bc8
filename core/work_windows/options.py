"""The options of the search for windows."""

from dataclasses import dataclass

from core.options import option
from core.restoration.options import CostOptions
from core.text import mark


@dataclass(frozen=True, kw_only=True)
class WindowOptions(CostOptions):
    """`at` is where the search begins, and `repair_hours` how long the work takes."""

    days: float = option(
        7.0, mark("Days"), mark("How far from that time to look."), unit="d", low=0.01, high=62
    )
