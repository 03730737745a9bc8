"""The options of the reliability study."""

from dataclasses import dataclass

from core.errors import InputError
from core.options import option
from core.screening.options import ScreeningOptions
from core.text import mark, tr

#: Of overhead lines and distribution transformers in the Roy Billinton Test System (1991).
TYPICAL = {"line_failures": 0.065, "transformer_failures": 0.015, "transformer_hours": 10.0}


@dataclass(frozen=True, kw_only=True)
class ReliabilityOptions(ScreeningOptions):
    faults: str = option(
        "all", mark("Faults on"), mark("Count the failures of all elements, or of one kind."),
        choices={"all": mark("All"), "buses": mark("Buses"), "branches": mark("Branches")},
        advanced=True,
    )  # fmt: skip
    switching_minutes: float | None = option(
        None, mark("Switching time"),
        mark("Everyone whom switching restores waits this long, whatever the order's timetable."),
        unit="min", low=0, high=1e6,
    )  # fmt: skip
    short_minutes: float = option(
        0.0, mark("Short interruptions"),
        mark("Interruptions shorter than this are counted apart. Regulators set 3 or 5."),
        unit="min", low=0, high=1e6,
    )  # fmt: skip
    line_failures: float | None = option(
        None, mark("Line failures"), mark("For each km and year, of lines that have no rate."),
        unit="/km", low=0, high=1e3,
    )  # fmt: skip
    transformer_failures: float | None = option(
        None, mark("Transformer failures"), mark("In a year, of transformers that have no rate."),
        low=0, high=1e3,
    )  # fmt: skip
    transformer_hours: float | None = option(
        None, mark("Transformer repair"), mark("Of transformers that have no repair time."),
        unit="h", low=0, high=10_000,
    )  # fmt: skip
    levels: bool = option(
        False, mark("Demand levels"), mark("Plan at each of the network's levels, for its hours.")
    )
    profile_levels: int | None = option(
        None, mark("Levels from profiles"),
        mark("Plan at this many times, each typical of an equal share of the profiles' hours."),
        low=1, high=100,
    )  # fmt: skip
    savings: bool = option(
        False, mark("Savings"),
        mark("Plan again without each tie, contract and generator, to find what it saves."),
    )  # fmt: skip

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.levels + (self.profile_levels is not None) + (self.at is not None) > 1:
            raise InputError(
                tr("Choose one of a time, the demand levels, and levels from profiles.")
            )
