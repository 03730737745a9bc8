"""The options of the reliability study."""

from dataclasses import dataclass

from core.errors import InputError
from core.options import HasSettings, describe, option
from core.screening.options import ScreeningOptions
from core.text import mark, tr

#: A shorter interruption is counted apart from the others, as ANEEL's rules do.
SHORT_MINUTES = 3.0
#: The rates of overhead lines and transformers in the Roy Billinton Test System (1991).
TYPICAL = {"line_failures": 0.065, "transformer_failures": 0.015, "transformer_hours": 10.0}


@dataclass(frozen=True, kw_only=True)
class ReliabilityOptions(ScreeningOptions):
    """The options of every study that computes the indices."""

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
        SHORT_MINUTES, mark("Short interruptions"),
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

    @property
    def counts_every_failure(self) -> bool:
        return self.faults == "all" and not self.feeder

    @property
    def is_fit(self) -> bool:
        return False


@dataclass(frozen=True, kw_only=True)
class IndicesOptions(ReliabilityOptions):
    """The options of the reliability study itself, which alone can make a fit."""

    fit: bool = option(
        False, mark("Fit to the record"),
        mark("Scale the failure rates and repair times to the interruptions that customers had."),
    )  # fmt: skip

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.fit and not self.counts_every_failure:
            raise InputError(
                tr("A record holds every failure, so a fit cannot go with --feeder or --faults.")
            )

    @property
    def is_fit(self) -> bool:
        return self.fit


def short_minutes_in(network: HasSettings) -> float:
    """Return the network's setting `short_minutes`, or else the default."""
    (item,) = (each for each in describe(ReliabilityOptions) if each.name == "short_minutes")
    if item.name not in network.settings:
        return SHORT_MINUTES
    try:
        item.check(value := item.parse(network.settings[item.name]))
    except InputError as error:
        raise InputError(f"{network.place_of_setting(item.name)}: {error}") from None
    return float(value)
