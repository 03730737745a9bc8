"""Options of the reconfiguration study."""

from dataclasses import dataclass, field, fields
from typing import Any

from core.options import StudyOptions, levels_option, option
from core.outage.options import SwitchingOptions
from core.text import mark

METHODS = {"bvns": mark("BVNS"), "evolutionary": mark("Evolutionary"), "benders": mark("Benders")}


def _of_switching(name: str, **changes: Any) -> Any:
    """Return a field that is declared as the same option of a switching order is."""
    item = next(item for item in fields(SwitchingOptions) if item.name == name)
    return field(default=item.default, metadata={**item.metadata, **changes})


@dataclass(frozen=True, kw_only=True)
class PlanningOptions(StudyOptions):
    """The options that define the problem, whichever method solves it."""

    level: str | None = option(
        None, mark("Level"), mark("Study this demand level alone, instead of all of them.")
    )
    profile_levels: int | None = levels_option()
    max_operations: int | None = option(
        None, mark("Most operations"),
        mark("How many switches may differ from the normal state; moving an open point takes two."),
        low=0,
    )  # fmt: skip
    ratings: bool = option(
        True, mark("Respect ratings"),
        mark("Keep branch currents and source powers within their ratings."),
    )  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class ReconfigurationOptions(PlanningOptions):
    method: str = option(
        "bvns", mark("Method"),
        mark("BVNS is the fastest search; Benders also proves how far from optimal it can be."),
        choices=METHODS,
    )  # fmt: skip
    solutions: int = option(
        5, mark("Topologies"), mark("How many of the best topologies to list."),
        low=1, high=100, advanced=True,
    )  # fmt: skip
    tradeoff: bool = option(
        True, mark("Saving by operations"),
        mark("Also find the best topology for each smaller number of operations."), advanced=True,
    )  # fmt: skip
    make_before_break: bool = _of_switching("make_before_break", advanced=True)
    break_before_make: bool = _of_switching("break_before_make", advanced=False)
    max_angle: float = _of_switching("max_angle", advanced=True)
    remote_minutes: float = _of_switching("remote_minutes", advanced=True)
    manual_minutes: float = _of_switching("manual_minutes", advanced=True)
    crews: int | None = _of_switching("crews")
    crew_at: tuple[str, ...] = _of_switching("crew_at")
    travel_speed: float = _of_switching("travel_speed")
    site_minutes: float = _of_switching("site_minutes")
    gap: float = option(
        0.005, mark("Benders gap"), mark("Stop once the lower bound is this close to the cost."),
        unit="%", low=0, high=50, advanced=True,
    )  # fmt: skip
    neighbourhoods: int = option(
        5, mark("BVNS neighbourhoods"), mark("The most branch exchanges in one shake."),
        low=1, high=50, advanced=True,
    )  # fmt: skip
    patience: int = option(
        10, mark("BVNS patience"),
        mark("Stop once this many rounds of shakes around each open point have gained nothing."),
        low=0, high=1_000_000, advanced=True,
    )  # fmt: skip
    population: int = option(
        60, mark("Population"), mark("Topologies in each generation."),
        low=4, high=2000, advanced=True,
    )  # fmt: skip
    seeded_share: float = option(
        0.3, mark("Seeded share"),
        mark("Share of the first generation built by Prim's algorithm."),
        low=0, high=1, advanced=True,
    )  # fmt: skip
    tournament: int = option(
        2, mark("Tournament size"), mark("Topologies that compete for each place in selection."),
        low=1, high=100, advanced=True,
    )  # fmt: skip
    local_elite: float = option(
        0.3, mark("Local elite"), mark("Share of a generation that is kept, and parents the next."),
        low=0, high=0.9, advanced=True,
    )  # fmt: skip
    global_elite: float = option(
        0.4, mark("Global elite"),
        mark("Size of the archive of best distinct topologies, as a share of the population."),
        low=0, high=1, advanced=True,
    )  # fmt: skip
    crossover_min: float = option(
        0.1, mark("Lowest crossover rate"), mark("The rate when the search has stalled."),
        low=0, high=1, advanced=True,
    )  # fmt: skip
    crossover_max: float = option(
        0.9, mark("Highest crossover rate"), mark("The rate just after a gain."),
        low=0, high=1, advanced=True,
    )  # fmt: skip
    mutation_min: float = option(
        0.01, mark("Lowest mutation rate"), mark("The rate just after a gain."),
        low=0, high=1, advanced=True,
    )  # fmt: skip
    mutation_max: float = option(
        0.5, mark("Highest mutation rate"), mark("The rate when the search has stalled."),
        low=0, high=1, advanced=True,
    )  # fmt: skip
    diversity: float = option(
        70.0, mark("Least diversity"),
        mark("Below this, the elite is renewed from the archive and every child mutates."),
        unit="%", low=0, high=100, advanced=True,
    )  # fmt: skip
    stall_generations: int = option(
        30, mark("Stall generations"), mark("Stop after this many generations without a gain."),
        low=1, high=1_000_000, advanced=True,
    )  # fmt: skip
    descent_share: float = option(
        0.25, mark("Descent share"),
        mark("Share of children improved by branch exchange; 0 is the published algorithm."),
        low=0, high=1, advanced=True,
    )  # fmt: skip
