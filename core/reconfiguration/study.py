"""The `reconfigure` study: the radial topologies with the least cost of losses."""

from copy import copy
from dataclasses import replace
from functools import cache
from importlib import import_module

import numpy as np

from core.errors import FlowError
from core.monitor import Clock, Monitor
from core.network.build import build_network
from core.network.model import Flags, Network
from core.network.schema import Table
from core.reconfiguration.alternatives import by_operations, next_best
from core.reconfiguration.bvns import Bvns
from core.reconfiguration.evolution import Evolution
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.problem import ReconfigurationProblem, make_problem
from core.reconfiguration.result import (
    ReconfigurationResult,
    Solution,
    evaluate,
    evaluate_all,
    ranked,
)
from core.reconfiguration.workspace import Workspace
from core.text import listing, mark, tr

REPORT_EVERY_S = 0.03
#: A network with fewer ties than this is shaken as often as if it had this many.
LEAST_TIES = 40


def solve(
    network: Network, options: ReconfigurationOptions, monitor: Monitor | None = None
) -> ReconfigurationResult:
    space = Workspace(make_problem(network, options), options.seed)
    prepare(options.method)
    clock = Clock(monitor, options.time_limit)
    if options.method == "benders":
        from core.reconfiguration.benders import prove

        head_start = copy(clock)
        head_start.time_limit_s = options.time_limit and options.time_limit / 3
        result = prove(_Run(space, options, head_start).result(), clock)
    else:
        result = _Run(space, options, clock).result()
        if clock.must_stop:
            cut_short = tr("The search was stopped early: a better topology may exist.")
            result = replace(result, notes=(cut_short,))
    return replace(result, notes=(*_notes(result), *result.notes), seconds=clock.seconds)


@cache
def prepare(method: str = "bvns") -> None:
    """Compile or load a method's kernels, by solving a ring of three buses."""
    if method == "benders":
        prepare("bvns")
        import_module("core.reconfiguration.benders")
        return
    names, ones = list("abc"), [1.0] * 3
    columns: dict[str, dict[str, list]] = {
        "buses": {"id": names, "kv": ones, "p_kw": ones, "q_kvar": ones},
        "branches": {"id": names, "from_bus": names, "to_bus": list("bca"), "r_ohm": ones},
        "sources": {"bus": ["a"]},
    }
    columns["branches"] |= {"x_ohm": ones, "state": ["open", "closed", "closed"]}
    ring = build_network("ring", {name: Table(cells) for name, cells in columns.items()})
    options = ReconfigurationOptions(method=method, population=4, stall_generations=1, patience=1)
    _Run(Workspace(make_problem(ring, options)), options, Clock(None)).result()


class _Run:
    """The heuristic stages, and the record of their gains."""

    def __init__(self, space: Workspace, options: ReconfigurationOptions, clock: Clock) -> None:
        self.space, self.options, self.clock = space, options, clock
        self.history: list[tuple[float, float]] = []
        self.reported_s = -REPORT_EVERY_S

    def result(self) -> ReconfigurationResult:
        space, options, problem = self.space, self.options, self.space.problem
        space.start(from_normal=options.method == "evolutionary")
        found, steps = [space.closed], []
        if len(space.ties):
            found = self._evolve() if options.method == "evolutionary" else self._search()
            if options.tradeoff:
                steps = by_operations(space, found[0], options, self.clock, self._report_tradeoff)
            found = self._merge(found, steps if problem.loops else [*steps, problem.normal])
        best = next_best(space, found, options.solutions, self.clock)
        solutions = ranked(evaluate_all(problem, best), options.solutions)
        if not solutions:
            raise _no_flow(problem, best[0])
        normal = evaluate_all(problem, [problem.normal])
        if not self.history or solutions[0].cost < self.history[-1][1] * (1 - 1e-7):
            self.history.append((self.clock.seconds, solutions[0].cost))
        curve = [*evaluate_all(problem, steps), solutions[0], *([] if problem.loops else normal)]
        return ReconfigurationResult(
            problem=problem,
            options=options,
            solutions=solutions,
            normal=normal[0] if normal else None,
            seconds=self.clock.seconds,
            tradeoff=_frontier(curve) if options.tradeoff else (),
            history=tuple(self.history),
        )

    def _search(self) -> list[Flags]:
        """BVNS from the workspace's topology. Return the best, then other local optima."""
        space, options, clock = self.space, self.options, self.clock
        self._report(True, 0.0)
        capped = space.problem.max_operations is not None
        space.descend(clock, space.promising_ties() if capped else None)
        self._report(True, 0.0)
        ties = space.ties
        patience = round(options.patience * max(1, LEAST_TIES / len(ties)))
        bvns = Bvns(space, options.neighbourhoods, patience)
        bvns.run(clock, ties, lambda gained: self._report(gained, bvns))
        others = bvns.runners_up()
        space.descend(clock, thorough=True)
        self._report(True, 1.0)
        return [space.closed, *others]

    def _evolve(self) -> list[Flags]:
        evolution = Evolution(self.space, self.options)
        evolution.run(self.clock, lambda gained: self._report(gained, evolution))
        if self.options.descent_share:
            self.space.descend(self.clock, thorough=True)
            self._report(True, 1.0)
        return [self.space.closed, *evolution.topologies()]

    def _merge(self, found: list[Flags], nearer: list[Flags]) -> list[Flags]:
        """If a topology nearer the normal state beats the search, as under tight limits, go on."""
        space, values = self.space, []
        rivals = [found[0], *nearer[-self.options.solutions - 1 :]]
        for closed in rivals:
            space.adopt(closed)
            values.append(space.value)
        if min(values) < values[0] - space.search.operation_price:
            space.adopt(rivals[int(np.argmin(values))])
            better = [space.closed] if self.options.method == "evolutionary" else self._search()
            found = [better[0], found[0], *better[1:], *found[1:]]
        return [*found[: self.options.solutions], *rivals[:0:-1]]

    def _report(self, gained: bool, progress: float | Bvns | Evolution) -> None:
        seconds = self.clock.seconds
        if gained and self.space.excess == 0:
            cost = self.space.cost
            if not self.history or cost < self.history[-1][1]:
                self.history.append((seconds, cost))
        if seconds >= self.reported_s + REPORT_EVERY_S:
            fraction = progress if isinstance(progress, float) else progress.fraction
            self._send(0.7 * fraction, mark("Searching for the best open points"))

    def _report_tradeoff(self, fraction: float) -> None:
        if self.clock.seconds >= self.reported_s + REPORT_EVERY_S:
            self._send(0.7 + 0.3 * fraction, mark("Searching with fewer operations"))

    def _send(self, fraction: float, message: str) -> None:
        self.reported_s = self.clock.seconds
        cost = self.history[-1][1] if self.history else None
        self.clock.report(fraction=fraction, message=tr(message), cost=cost)


def _no_flow(problem: ReconfigurationProblem, closed: Flags) -> FlowError:
    cause = ""
    try:
        evaluate(problem, closed)
    except FlowError as error:
        cause = str(error)
    return FlowError(tr("No topology was found that can carry the load. {cause}", cause=cause))


def _frontier(solutions: list[Solution]) -> tuple[Solution, ...]:
    """Those that every topology with no more operations is worse than."""
    kept: list[Solution] = []
    for solution in sorted(solutions, key=lambda s: (s.operations, s.rank)):
        if not kept or solution.rank < kept[-1].rank:
            kept.append(solution)
    return tuple(kept)


def _notes(result: ReconfigurationResult) -> list[str]:
    problem, best, notes = result.problem, result.best, []
    if not best.feasible:
        level, violation = best.violations[0]
        text = mark(
            "No topology was found within the limits. In the least violating one, at level "
            "'{level}', {violation}."
        )
        notes.append(tr(text, level=level, violation=violation))
    if problem.loops:
        notes.append(tr("Closed loops in the network as given: {count}.", count=problem.loops))
    if result.normal is None:
        notes.append(tr("The power flow of the network as given has no solution."))
    if not problem.live.all():
        dark = listing(problem.network.buses.named(~problem.live))
        notes.append(tr("These buses have no supply as given, and stay dark: {buses}.", buses=dark))
    if not (problem.movable & ~best.closed_links).any():
        notes.append(tr("No open switch may move, so the network has no other topology."))
    return notes
