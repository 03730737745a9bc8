"""Closing further ties that bring only the phases which a supplied section lacks.

A search's forest feeds each bus through one branch, so it cannot find these by itself.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.errors import LoopError
from core.network.state import State
from core.outage.judge import judge
from core.outage.outage import Outage
from core.restoration.options import CostOptions
from core.restoration.rules import unserved_costs, usable_switches
from core.restoration.shortlist import Candidate


def with_more_phases(
    outage: Outage, candidate: Candidate, options: CostOptions
) -> Iterator[Candidate]:
    """The candidate after each tie that pays, the best first."""
    while better := min(
        _with_one_more(outage, candidate, options), key=lambda c: c.cost, default=None
    ):
        yield (candidate := better)


def _with_one_more(
    outage: Outage, candidate: Candidate, options: CostOptions
) -> Iterator[Candidate]:
    network, flow = outage.network, judge(outage, candidate.state).flow
    if not (flow and flow.phases and (lost := outage.lost_share(flow))[flow.supplied].any()):
        return
    live, (branch, near, far) = ~np.isnan(flow.phases.v_pu).ravel(), network.wiring.strands.T
    brings = (live[near] != live[far]) & flow.supplied[near // 3] & flow.supplied[far // 3]
    for row in np.unique(branch[brings & usable_switches(outage)[branch]]).tolist():
        state: State = candidate.state.changed("closed", list(network.devices.on(row)), True)
        operations = int((state.closed != outage.start.closed).sum())
        if options.max_operations is not None and operations > options.max_operations:
            continue
        with suppress(LoopError):
            verdict = judge(outage, state)
            if verdict.flow and not verdict.objection:
                gained = lost - outage.lost_share(verdict.flow)
                saved = float(unserved_costs(outage, options) @ gained)
                change = options.switch_cost * (operations - candidate.operations) - saved
                if change < 0:
                    yield replace(
                        candidate,
                        state=state,
                        cost=candidate.cost + change,
                        unserved_cost=candidate.unserved_cost - saved,
                        unserved_kva=candidate.unserved_kva - float(outage.size_kva @ gained),
                        operations=operations,
                    )
