"""The options of a comparison: those of screening and reliability, and the prices."""

from dataclasses import dataclass, fields
from typing import Any, TypeVar

from core.errors import InputError
from core.load_flow.study import FlowOptions
from core.options import StudyOptions, option
from core.reliability_indices.options import ReliabilityOptions
from core.screening.options import ScreeningOptions
from core.text import mark, tr
from core.variants.prices import PriceOptions

T = TypeVar("T", bound=StudyOptions)


@dataclass(frozen=True, kw_only=True)
class CompareOptions(PriceOptions, ReliabilityOptions):
    faults: str = option(
        "buses", mark("Faults on"),
        mark("Add up the load left dark over a fault on each bus, or on each branch."),
        choices={"buses": mark("Buses"), "branches": mark("Branches")}, advanced=True,
    )  # fmt: skip

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.savings or self.compare_load_factor is not None:
            raise InputError(
                tr("A comparison of variants takes neither --savings nor --compare-load-factor.")
            )

    @property
    def for_screening(self) -> ScreeningOptions:
        return self.as_kind(ScreeningOptions)

    @property
    def for_reliability(self) -> ReliabilityOptions:
        return self.as_kind(ReliabilityOptions, faults="all")

    @property
    def for_flow(self) -> FlowOptions:
        return self.as_kind(FlowOptions)

    def as_kind(self, kind: type[T], **others: Any) -> T:
        """Return the options of another study, with the values that it shares with these."""
        own = {item.name: getattr(self, item.name) for item in fields(self)}
        return kind(**{f.name: own[f.name] for f in fields(kind) if f.name in own} | others)
