"""Options of the generator study."""

from dataclasses import dataclass

from core.options import StudyOptions, levels_option, option
from core.text import mark


@dataclass(frozen=True, kw_only=True)
class GenerationOptions(StudyOptions):
    units: int = option(
        3, mark("New units"),
        mark("How many generators to place; 0 dispatches the network's own for least loss."),
        low=0, high=100,
    )  # fmt: skip
    max_kva: float = option(
        2000.0, mark("Unit rating"), mark("The most that one new unit may supply."),
        unit="kVA", low=0.001, high=10_000_000,
    )  # fmt: skip
    min_pf: float = option(
        0.8, mark("Lowest power factor"),
        mark("New units run between this and 1, supplying or absorbing reactive power."),
        low=0, high=1,
    )  # fmt: skip
    candidates: tuple[str, ...] = option(
        (), mark("Candidate buses"),
        mark("Where a new unit may go; by default, any supplied medium-voltage bus but a source."),
    )  # fmt: skip
    profile_levels: int | None = levels_option()
    keep_topology: bool = option(
        False, mark("Keep the topology"), mark("Leave every switch as it is.")
    )
    reverse_flow: bool = option(
        True, mark("Allow reverse flow"), mark("Active power may flow back into a source.")
    )
    dispatch_existing: bool = option(
        False, mark("Dispatch existing units"),
        mark("Also set the network's dispatchable generators; with no new units they always are."),
    )  # fmt: skip
    compare: str = option(
        "none", mark("Comparison"),
        mark("Also run the five scenarios, or each smaller number of units."),
        choices={
            "none": mark("No comparison"), "scenarios": mark("Scenarios"), "units": mark("Units"),
        },
    )  # fmt: skip
    solutions: int = option(
        5, mark("Alternatives"), mark("How many of the best solutions to list."),
        low=1, high=100, advanced=True,
    )  # fmt: skip
    sizing: str = option(
        "newton", mark("Sizing method"),
        mark("Newton steps, or the slower cyclic coordinates with Fibonacci search of the paper."),
        choices={"newton": mark("Newton"), "fibonacci": mark("Fibonacci")}, advanced=True,
    )  # fmt: skip
    fibonacci_kva: float = option(
        0.1, mark("Fibonacci precision"), mark("A Fibonacci search ends at this interval."),
        unit="kVA", low=0.0001, high=1000, advanced=True,
    )  # fmt: skip
    neighbourhoods: int = option(
        8, mark("Neighbourhoods"), mark("The most moves of units and open points in one shake."),
        low=1, high=50, advanced=True,
    )  # fmt: skip
    patience: int | None = option(
        None, mark("Patience"),
        mark("Stop after this many shakes without a gain; by default 1000, or fewer if large."),
        low=0, high=1_000_000_000, advanced=True,
    )  # fmt: skip
