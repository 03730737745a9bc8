"""The options of the reinforcement study."""

from dataclasses import dataclass

from core.errors import InputError
from core.options import option
from core.screening.options import ScreeningOptions
from core.text import mark, tr
from core.variants.prices import PriceOptions


@dataclass(frozen=True, kw_only=True)
class ReinforcementOptions(PriceOptions, ScreeningOptions):
    faults: str = option(
        "all", mark("Faults on"), mark("Count the failures of all elements, or of one kind."),
        choices={"all": mark("All"), "buses": mark("Buses"), "branches": mark("Branches")},
        advanced=True,
    )  # fmt: skip
    propose: str = option(
        "all", mark("Propose"), mark("The kinds of work to consider."),
        choices={"all": mark("All"), "ties": mark("Ties"), "conductors": mark("Reconductoring")},
    )  # fmt: skip
    tie_distance: float | None = option(
        None, mark("Longest tie"),
        mark("How far apart on the map two lines may be, to be tied. By default it is 500 m, or "
             "more where the lines lie far apart."),
        unit="m", low=0, high=100_000,
    )  # fmt: skip
    conductor: str | None = option(
        None, mark("Conductor"),
        mark("The conductor of every work. By default a tie matches the lines at its ends, and "
             "reconductoring takes the largest in common use."),
    )  # fmt: skip
    proposals: int = option(
        5, mark("Proposals"), mark("How many distinct proposals to list."), low=1, high=100
    )
    budget: float | None = option(
        None, mark("Budget"), mark("Also choose works to build in turn, for this much in all."),
        unit="$", low=0, high=1e15,
    )  # fmt: skip
    works: int | None = option(
        None, mark("Number of works"), mark("Also choose this many works to build in turn."),
        low=1, high=100,
    )  # fmt: skip
    searches: int | None = option(
        None, mark("Most searches"),
        mark("How many searches for a plan may be spent on checking candidates. By default, the "
             "smaller the network, the more."),
        low=1, high=10_000_000, advanced=True,
    )  # fmt: skip

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.compare_load_factor is not None:
            raise InputError(tr("Proposals are made for one load multiplier at a time."))

    @property
    def wants_programme(self) -> bool:
        return self.budget is not None or self.works is not None
