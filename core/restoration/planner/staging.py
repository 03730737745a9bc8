"""Searching again, more warily, once a plan has turned out to have no safe sequence.

A disconnector beside a source cannot be made dead, so it is left as it is. The generators of the
dark area have tripped, so the path to each must hold without it: each stage reaches what generators
it can with those already running, keeps the paths to them, and may then dispatch them.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.monitor import Clock
from core.network.model import Flags
from core.network.schema import DISCONNECTOR
from core.network.topology import components
from core.outage.outage import Outage
from core.restoration.estimate.estimate import Estimate
from core.restoration.options import CostOptions
from core.restoration.search.annealing import Annealing
from core.restoration.search.kernels.archive import NO_SHEDDING
from core.restoration.search.workspace import Workspace

MOST_STAGES = 3


def stages(estimate: Estimate, options: CostOptions, clock: Clock) -> Iterator[Workspace]:
    """Workspaces to search, each made once the one before has been searched."""
    if (stuck := _never_off_load(estimate.outage)).any():
        estimate = estimate.with_outage(movable=estimate.outage.movable & ~stuck)
        yield Workspace(estimate, options)
    yield from _generator_stages(estimate, options, clock)


def _never_off_load(outage: Outage) -> Flags:
    """Disconnectors with load on one side, and a source, past no load-break, on the other."""
    network, isolation = outage.network, outage.isolation
    start, end, closed = network.branches.from_bus, network.branches.to_bus, outage.start.closed
    is_disconnector = network.devices.kind == DISCONNECTOR
    solid = closed & (is_disconnector | ~outage.movable)
    piece = components(network, solid & ~isolation.tripped)
    always_live = np.isin(piece, piece[network.sources.bus]) & isolation.healthy
    zone = components(network, closed & ~outage.movable)
    loaded = np.isin(zone, zone[outage.load_kva != 0])
    stuck = always_live[start] & loaded[end] | always_live[end] & loaded[start]
    return stuck & is_disconnector & outage.movable & ~isolation.tripped


def _generator_stages(
    estimate: Estimate, options: CostOptions, clock: Clock
) -> Iterator[Workspace]:
    """From the workspace with none of the tripped generators to the one with most."""
    outage = estimate.outage
    generators, affected = outage.network.generators, outage.isolation.affected
    useful = generators.dispatchable | (outage.start.output_kva != 0)
    tripped = off = affected[generators.bus] & useful
    if not tripped.any():
        return
    yield Workspace(estimate, options, off)
    scouting = replace(options.briefer(0.2), demand_response=False)
    worth, base = options.unserved_rate * estimate.worth_kva[affected].sum(), None
    for _ in range(MOST_STAGES):
        lure = np.zeros(len(affected))
        lure[generators.bus[off]] = (
            worth * generators.max_kva[off] / (generators.max_kva.max() or 1)
        )
        scout = Workspace(estimate, scouting, off, lure)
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
        work = Workspace(estimate, options, off)
        work.build_on(base, tripped & ~off)
        yield work
        if not off.any():
            return
