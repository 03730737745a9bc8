"""Closing further ties that bring only the phases which a supplied section lacks.

A search's forest feeds each bus through one branch, so it cannot find these by itself.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.errors import LoopError
from core.outage.judge import judge
from core.outage.outage import Outage
from core.restoration.candidate import Candidate, candidate_of, passes_cap
from core.restoration.options import CostOptions
from core.restoration.planner.trials import with_closed
from core.restoration.rules import usable_switches


def with_more_phases(
    outage: Outage, candidate: Candidate, options: CostOptions
) -> Iterator[Candidate]:
    """Yield the candidate after each tie that pays, the best first."""
    while better := min(
        _with_one_more(outage, candidate, options), key=lambda c: c.cost, default=None
    ):
        yield (candidate := better)


def _with_one_more(
    outage: Outage, candidate: Candidate, options: CostOptions
) -> Iterator[Candidate]:
    network = outage.network
    flow = judge(outage, candidate.state).flow if network.per_phase else None
    if not (flow and flow.phases and outage.lost_share(flow)[flow.supplied].any()):
        return
    live, (branch, near, far) = ~np.isnan(flow.phases.v_pu).ravel(), network.wiring.strands.T
    brings = (live[near] != live[far]) & flow.supplied[near // 3] & flow.supplied[far // 3]
    for row in np.unique(branch[brings & usable_switches(outage)[branch]]).tolist():
        with suppress(LoopError):
            state = with_closed(outage, candidate.state, [row])
            if not (passes_cap(outage, options, state) or judge(outage, state).objection):
                found = candidate_of(outage, options, state)
                more = found.operations - candidate.operations
                change = found.unserved_cost - candidate.unserved_cost + options.switch_cost * more
                if change < 0:
                    yield replace(found, cost=candidate.cost + change, delay=candidate.delay)
