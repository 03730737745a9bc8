"""The options of restoration."""

from dataclasses import dataclass, replace
from typing import Self

from core.options import option
from core.outage.options import SwitchingOptions
from core.text import mark

LEAST_EFFORT = 0.01


@dataclass(frozen=True, kw_only=True)
class CostOptions(SwitchingOptions):
    """What a plan may do and what it costs."""

    unserved_rate: float = option(
        1.57, mark("Unserved rate"), mark("Cost of each kVA left dark, times the bus's priority."),
        unit="$/kVA", low=0, high=1e9,
    )  # fmt: skip
    shed_rate: float = option(
        1.57, mark("Shedding rate"), mark("Cost of each kW shed, times the contract's DIC/DEC."),
        unit="$/kW", low=0, high=1e9,
    )  # fmt: skip
    switch_cost: float = option(
        0.0, mark("Switching cost"), mark("Cost of each switch that ends in a new state."),
        unit="$", low=0, high=1e9,
    )  # fmt: skip
    max_operations: int | None = option(
        None, mark("Most operations"),
        mark("Most switches that may end in a new state, those that isolate included."), low=0,
    )  # fmt: skip
    demand_response: bool = option(
        True, mark("Demand response"), mark("Let plans shed load under contract.")
    )
    islands: bool = option(
        False, mark("Islands"),
        mark("Let grid-forming generators supply dark sections on their own."),
    )  # fmt: skip
    method: str = option(
        "annealing", mark("Search method"),
        mark("Annealed walks, or the published BVNS with its genetic algorithm for shedding."),
        choices={"annealing": mark("Annealing"), "bvns": mark("BVNS")}, advanced=True,
    )  # fmt: skip
    effort: float = option(
        1.0, mark("Search effort"), mark("Multiplies how long the search goes on without a gain."),
        unit="×", low=LEAST_EFFORT, high=1000, advanced=True,
    )  # fmt: skip
    pao_share: float = option(
        0.7, mark("PAO share"), mark("BVNS: the share of shaking moves that are PAO, not CAO."),
        low=0, high=1, advanced=True,
    )  # fmt: skip
    generations: int = option(
        20, mark("Generations"), mark("BVNS: generations of each search for blocks to shed."),
        low=1, high=1000, advanced=True,
    )  # fmt: skip
    crossover_rate: float = option(
        0.5, mark("Crossover rate"), mark("BVNS: the chance that two sheddings are recombined."),
        low=0, high=1, advanced=True,
    )  # fmt: skip
    mutation_rate: float = option(
        0.05, mark("Mutation rate"), mark("BVNS: the chance that one block of a shedding flips."),
        low=0, high=1, advanced=True,
    )  # fmt: skip

    @property
    def persistence(self) -> float:
        return min(max(self.effort, 0.1), 1.0)

    def briefer(self, share: float) -> Self:
        """Return the options with that share of the effort."""
        return replace(self, effort=max(self.effort * share, LEAST_EFFORT))


@dataclass(frozen=True, kw_only=True)
class RestorationOptions(CostOptions):
    """The options for one real incident, which add those for finding its fault."""

    prove: bool = option(
        False, mark("Check the cost"),
        mark("After the search, work out the least that any plan could cost."),
        advanced=True,
    )  # fmt: skip
    tolerance: float = option(
        5.0, mark("Tolerance"), mark("How far the measurement and the impedances may be out."),
        unit="%", low=0, high=90, advanced=True,
    )  # fmt: skip
    fault_ohm: float = option(
        0.0, mark("Fault resistance"),
        mark("The most that the arc and the earth may add, in each phase."),
        unit="Ω", low=0, high=10_000, advanced=True,
    )  # fmt: skip
    test_closes: int = option(
        2, mark("Test closes"), mark("The most test closes in the search for one fault."),
        low=0, high=10, advanced=True,
    )  # fmt: skip
    test_fuses: bool = option(
        False, mark("Test with fuses"),
        mark("A fuse may be replaced for a test, although the fault has not been found."),
        advanced=True,
    )  # fmt: skip
    assume_overhead: bool = option(
        False, mark("Unknown lines are overhead"),
        mark("Allow a test close onto lines of which the data do not tell whether they are cable."),
        advanced=True,
    )  # fmt: skip
    patrol_speed: float = option(
        10.0, mark("Patrol speed"), mark("Of a crew that looks for a fault along a line."),
        unit="km/h", low=0.1, high=300, advanced=True,
    )  # fmt: skip
    cable_minutes: float = option(
        30.0, mark("Cable test"), mark("Time for a crew to test the insulation of one section."),
        unit="min", low=0, high=10_000, advanced=True,
    )  # fmt: skip
