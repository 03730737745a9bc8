"""Searching when the generators of the dark area cannot be taken for granted.

They have tripped, so the path to each must hold without it. Each stage reaches what generators it
can with those already running, keeps the paths to them, and may then dispatch them.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.monitor import Clock
from core.restoration.annealing import Annealing
from core.restoration.kernels.archive import NO_SHEDDING
from core.restoration.problem import CostOptions
from core.restoration.rules import unserved_costs
from core.restoration.workspace import Workspace
from core.switching.conditions import Conditions

MOST_STAGES = 3


def stages(conditions: Conditions, options: CostOptions, clock: Clock) -> Iterator[Workspace]:
    """Workspaces to search, from the one with none of those generators to the one with most."""
    generators, affected = conditions.network.generators, conditions.isolation.affected
    useful = generators.dispatchable | (conditions.start.output_kva != 0)
    tripped = off = affected[generators.bus] & useful
    if not tripped.any():
        return
    yield Workspace(conditions, options, off)
    scouting = replace(options, demand_response=False, effort=options.effort / 5)
    worth, base = unserved_costs(conditions, options)[affected].sum(), None
    for _ in range(MOST_STAGES):
        lure = np.zeros(len(affected))
        lure[generators.bus[off]] = (
            worth * generators.max_kva[off] / (generators.max_kva.max() or 1)
        )
        scout = Workspace(conditions, scouting, off, lure)
        if base:
            scout.build_on(base, tripped & ~off)
        for _ in Annealing(scout, scouting, only_cheapest=True).steps():
            if clock.must_stop:
                return
        best = scout.best(NO_SHEDDING)
        reached = off & ~scout.store.dark[best, generators.bus]
        if not reached.any():
            return
        off, base = off & ~reached, scout.state(best)
        work = Workspace(conditions, options, off)
        work.build_on(base, tripped & ~off)
        yield work
        if not off.any():
            return
