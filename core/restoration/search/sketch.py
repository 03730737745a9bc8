"""A balanced search that proposes states to a per-phase one.

A per-phase flow with its controls takes as long as ten or twenty balanced ones, so a per-phase
search tries few states. The balanced equivalent is searched first, and the per-phase flow checks
its best states. Where one breaks a limit, the balanced limit is lowered to match, and another
search goes on from what is left of that state.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.errors import FlowError
from core.network.state import State
from core.network.topology import trace
from core.powerflow.result import Flow
from core.restoration.estimate.estimate import Estimate
from core.restoration.options import CostOptions
from core.restoration.search.annealing import Annealing
from core.restoration.search.kernels.archive import CHEAPEST, LEAST_TIMED
from core.restoration.search.workspace import Workspace

#: Each round takes this share of the effort. A brief search gets fewer rounds, or none.
MOST_ROUNDS, EFFORT, EFFORT_PER_ROUND = 5, 0.25, 0.04
#: Until a per-phase flow says otherwise, regulators are trusted to keep the voltages in the band.
ANY_PU = 0.5, 1.5
#: A lowered limit keeps this share of a rating free, and a tenth of that of a voltage.
MARGIN = 0.004
#: The share of its current that a tie keeps, if what it feeds fails for another reason. The second
#: is for a failure that cannot be traced to one tie.
LESS, MUCH_LESS = 0.85, 0.5


def sketch_steps(
    work: Workspace, options: CostOptions, refused: Iterable[State], cores: int
) -> Iterator[float]:
    """Offer the proposals to a per-phase workspace, yielding the share that is done.

    The limits that the `refused` states break are lowered from the start.
    """
    if not (rounds := min(int(options.effort / EFFORT_PER_ROUND), MOST_ROUNDS)):
        return
    estimate, limits, options = work.estimate, work.outage.limits, options.briefer(EFFORT)
    band = (np.full(len(estimate.buses), each) for each in ANY_PU)
    limits = replace(limits, v_min_pu=next(band), v_max_pu=next(band))
    sketch = replace(estimate.with_outage(limits=limits), phases=None, others=())
    with suppress(FlowError):  # The equivalent has no regulators, so it may have no flow.
        start = sketch.outage.flow(sketch.outage.start)
        for state in (last := list(refused)):
            sketch = _matched(sketch, estimate, state, start)
        for count in range(rounds):
            sketch = sketch.with_outage(limits=sketch.outage.limits.allowing(start))
            guide, tried = Workspace(sketch, options), sketch
            for ranking in (CHEAPEST, LEAST_TIMED):
                guide.take_in(work.state(work.best(ranking)))
            for state in last[-1:]:
                guide.take_in_mended(state)
            search = Annealing(guide, options, True, cores)
            for steps in (search.steps, search.timed_steps):
                yield from (count / rounds for _ in steps())
            rows = guide.distinct([*guide.rows(CHEAPEST)[-2:], *guide.rows(LEAST_TIMED)[1:]])
            last = [guide.state(guide.best(CHEAPEST))]
            for state in (guide.state(row) for row in rows if _is_gain(guide, row, work)):
                work.take_in_mended(state)
                work.check()
                sketch = _matched(sketch, estimate, state, start)
            if sketch is tried:
                return


def _is_gain(guide: Workspace, row: int, work: Workspace) -> bool:
    """Whether a proposal would be the cheapest or the quickest so far, if it holds."""
    entry, epsilon = guide.store.entry[row], work.run["epsilon"]
    cost, timed = (work.store.entry["first"][work.best(each)] for each in (CHEAPEST, LEAST_TIMED))
    return bool(entry["cost"] < cost - epsilon or entry["cost"] + entry["delay"] < timed - epsilon)


def _matched(sketch: Estimate, estimate: Estimate, state: State, start: Flow) -> Estimate:
    """Return the sketch with the limits that a state breaks per phase, in any hour, lowered.

    No limit can be lowered beyond the flow of the `start`. If that leaves the state allowed, it
    would be proposed again, so its heaviest tie has to take much less instead.
    """
    for each in (estimate, *(hour.estimate for hour in estimate.others)):
        found, limits = each.phases.assessed(state) if each.phases else None, sketch.outage.limits
        if found and ((found.margin_pu < 0).any() or (found.loading > 1).any()):
            flow = sketch.outage.flow(state)
            needed_pu = np.where(found.margin_pu < 0, flow.v_pu - found.margin_pu + MARGIN / 10, 0)
            allowed_a = flow.i_a * (1 - MARGIN) / found.loading.clip(1)
            v_min_pu = np.fmax(limits.v_min_pu, needed_pu)
            max_a = np.fmin(limits.max_a, np.where(found.loading > 1, allowed_a, np.inf))
            limits = replace(limits, v_min_pu=v_min_pu, max_a=max_a).allowing(start)
            sketch = sketch.with_outage(limits=limits)
            if not limits.violations(sketch.outage.network, flow):
                return _with_less_on_tie(sketch, state, [], MUCH_LESS)
        elif not found or found.hunts or found.is_short.any() or found.beyond_pu.any():
            failing = np.flatnonzero(found.is_short | (found.beyond_pu > 0) if found else False)
            return _with_less_on_tie(sketch, state, failing.tolist(), LESS)
    return sketch


def _with_less_on_tie(sketch: Estimate, state: State, failing: list[int], share: float) -> Estimate:
    """For a failure that no balanced limit stands for, such as a missing phase.

    The tie nearest above the first `failing` bus, or else the heaviest, has to take less load.
    """
    outage, flow = sketch.outage, sketch.outage.flow(state)
    ties = np.flatnonzero(state.closed & ~outage.start.closed).tolist()
    tree = trace(outage.network, state.closed, state.roots(outage.network))
    above = [row for bus in failing[:1] for row in tree.path_up(bus) if row in ties]
    if not ties:
        return sketch
    tie, max_a = (
        above[0] if above else max(ties, key=flow.i_a.__getitem__),
        outage.limits.max_a.copy(),
    )
    max_a[tie] = min(max_a[tie], share * flow.i_a[tie])
    return sketch.with_outage(limits=replace(outage.limits, max_a=max_a))
