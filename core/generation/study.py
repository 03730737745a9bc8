"""The `place-dg` study: one search, a comparison of five scenarios, or each number of units."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.errors import FlowError
from core.generation.options import GenerationOptions
from core.generation.problem import GenerationProblem, make_problem, shared_options
from core.generation.result import GenerationResult, Placement, Scenario, verify
from core.generation.search import PlacementSearch, SizedLayout, Start
from core.monitor import Clock, Monitor, Muted
from core.network.model import Flags, Network
from core.powerflow.grid import BASE_KVA
from core.reconfiguration.bvns import Bvns
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.study import prepare
from core.reconfiguration.study import solve as reconfigure
from core.reconfiguration.workspace import Workspace
from core.text import tr

REPORT_EVERY_S = 0.05
RESULT_EVERY_S = 0.3
#: With more ties than this, the topology is first improved by a short reconfiguration.
FEW_TIES = 50
FIRST_NEIGHBOURHOODS, FIRST_PATIENCE = 5, 4
NO_SITES = np.zeros(0, np.int64)


def solve(
    network: Network, options: GenerationOptions, monitor: Monitor | None = None
) -> GenerationResult:
    run = _Run(make_problem(network, options), monitor or Monitor())
    if options.compare == "scenarios":
        _compare_scenarios(run)
    elif options.compare == "units":
        _compare_units(run)
    else:
        run.search(run.problem, run.starts, "", 1)
    return run.result(complete=not run.cut_short)


def _compare_scenarios(run: "_Run") -> None:
    """Run the five scenarios. Each starts from the one before, so more freedom never costs more."""
    problem, reconfigured = run.problem, run.reconfigure()
    run.scenarios = [
        Scenario("I", run.normal),
        Scenario("II", without_units(problem, reconfigured)),
    ]
    starts: Sequence[Start] = [(reconfigured, NO_SITES)]
    variants = {
        "III": problem.with_options(min_pf=1.0, keep_topology=True),
        "IV": problem.with_options(min_pf=1.0),
        "V": problem,
    }
    for done, (numeral, variant) in enumerate(variants.items()):
        message = tr("Scenario {numeral}", numeral=numeral)
        best, start = run.search(variant, starts, message, len(variants) - done)
        run.scenarios.append(Scenario(numeral, best))
        starts = [start, *run.starts]


def _compare_units(run: "_Run") -> None:
    most, starts = run.problem.options.units, run.starts
    for units in range(most + 1):
        message = tr("New units: {count}", count=units)
        best, start = run.search(
            run.problem.with_options(units=units), starts, message, most + 1 - units
        )
        run.by_units.append(best)
        starts = [start, *run.starts]


def without_units(problem: GenerationProblem, closed: Flags) -> Placement | None:
    """Return a topology with no new unit and no dispatch, or None if its flow has no solution."""
    nothing = np.zeros((len(problem.planning.weights), 0), np.complex128)
    try:
        return verify(replace(problem, existing=NO_SITES), closed, NO_SITES, nothing)
    except FlowError:
        return None


def _starts(problem: GenerationProblem, monitor: Monitor) -> tuple[list[Start], float]:
    """Return the topologies to start from, and the seconds that it took to find them.

    They are the normal state, and Prim's tree on the meshed flow. Each move of this study prices
    the whole network, so a network with many ties is first reconfigured feeder by feeder.
    """
    planning = problem.planning
    starts = [] if planning.loops else [(planning.normal, NO_SITES)]
    if not problem.options.keep_topology:
        workspace = Workspace(planning.balanced)
        workspace.start()
        if len(workspace.ties) > FEW_TIES:
            prepare()
            limit = problem.options.time_limit
            workspace.descend(clock := Clock(Muted(monitor), limit and limit / 10))
            Bvns(workspace, FIRST_NEIGHBOURHOODS, FIRST_PATIENCE).run(clock, workspace.ties)
            return [(workspace.closed, NO_SITES)], clock.seconds
        starts.insert(0, (workspace.closed, NO_SITES))
    return starts, 0.0


def _placements(problem: GenerationProblem, points: Sequence[SizedLayout]) -> list[Placement]:
    found = []
    for point in points:
        closed, site, output = point.layout
        with suppress(FlowError):
            found.append(verify(problem, closed, site, output * BASE_KVA))
    if problem.network.per_phase:  # The search has ranked them on the balanced equivalent.
        found.sort(key=lambda placement: (not placement.feasible, placement.topology.rank))
    return found


class _Run:
    """One or more searches that share a clock, and what they have found so far."""

    def __init__(self, problem: GenerationProblem, monitor: Monitor) -> None:
        self.problem, self.monitor = problem, monitor
        self.normal = without_units(problem, problem.planning.normal)
        self.starts, self.earlier_s = _starts(problem, monitor)
        PlacementSearch(problem, lambda: True).warm_up(self.starts[0][0])
        self.clock = self._clock_for_the_rest()
        self.scenarios: list[Scenario] = []
        self.by_units: list[Placement | None] = []
        self.solutions: list[Placement] = []
        self.searches, self.cut_short = 0, False

    def _clock_for_the_rest(self) -> Clock:
        limit = self.problem.options.time_limit
        return Clock(self.monitor, limit and max(0.0, limit - self.earlier_s))

    def result(self, complete: bool) -> GenerationResult:
        if not self.solutions:
            raise FlowError(
                tr(
                    "{network}: the power flow has no solution at some level with any of the "
                    "topologies and units tried. Check the units of loads and impedances, and "
                    "the load multiplier.",
                    network=self.problem.network.name,
                )
            )
        return GenerationResult(
            self.problem, tuple(self.solutions), self.normal, self.earlier_s + self.clock.seconds,
            tuple(self.scenarios), tuple(self.by_units), complete,
        )  # fmt: skip

    def reconfigure(self) -> Flags:
        """Return the reconfiguration study's topology. Call it first, as it restarts the clock."""
        options = self.problem.options
        if options.keep_topology:
            return self.starts[0][0]
        limit = options.time_limit
        chosen = ReconfigurationOptions(**shared_options(options), solutions=1, tradeoff=False)
        chosen = replace(chosen, time_limit=limit and limit / 4)
        closed = self.starts[0][0]
        with suppress(FlowError):  # Units may yet make the flow converge.
            result = reconfigure(self.problem.network, chosen, Muted(self.monitor))
            closed = result.best.closed_links
            self.earlier_s += result.seconds
        self.clock = self._clock_for_the_rest()
        return closed

    def search(
        self, problem: GenerationProblem, starts: Sequence[Start], message: str, left: int
    ) -> tuple[Placement | None, Start]:
        """Run the next of `left` searches, in its share of the time that remains.

        Return its best solution, and the same as a start for another search.
        """
        clock, limit = self.clock, self.clock.time_limit_s
        deadline = np.inf if limit is None else clock.seconds + (limit - clock.seconds) / left
        reported_s = shown_s = -np.inf
        shown, furthest = None, 0.0

        def must_stop() -> bool:
            stop = clock.must_stop or clock.seconds >= deadline
            self.cut_short |= stop
            return stop

        def report(best: SizedLayout, fraction: float) -> None:
            nonlocal reported_s, shown_s, shown, furthest
            if clock.seconds - reported_s < REPORT_EVERY_S:
                return
            reported_s, result, furthest = clock.seconds, None, max(furthest, fraction)
            due = best is not shown and reported_s - shown_s >= RESULT_EVERY_S
            if due and self.monitor.wants_results:
                shown, shown_s, self.solutions = best, reported_s, _placements(problem, [best])
                result = self.result(complete=False) if self.solutions else None
            clock.report(
                fraction=(self.searches + furthest) / (self.searches + left),
                message=message,
                cost=best.cost if best.cost < np.inf else None,
                result=result,
            )

        search = PlacementSearch(problem, must_stop)
        search.run(starts, report)
        points = search.ranked(problem.options.solutions)
        self.solutions, self.searches = _placements(problem, points), self.searches + 1
        closed, site, _ = points[0].layout
        return next(iter(self.solutions), None), (closed, site[: problem.options.units])
