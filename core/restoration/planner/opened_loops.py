"""Plans that open a loop which was closed before the fault.

The main search moves no switch on such a loop, so it can neither split a ring that is too large for
one tie nor move load off one. A second search starts with every loop open, and each loop that does
no harm is closed again afterwards.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from core.errors import FlowError, LoopError
from core.monitor import Clock
from core.network.backfeed import at_upper_end
from core.network.model import Ints
from core.network.services import low_voltage_buses
from core.network.state import State
from core.outage.outage import Outage
from core.powerflow.flow import with_holds
from core.restoration.candidate import Candidate, candidate_of, passes_cap
from core.restoration.estimate.estimate import make_estimate
from core.restoration.options import CostOptions
from core.restoration.planner.searches import Searches
from core.restoration.planner.trials import trial_of
from core.switching.order.replay import supplied


def with_loops_opened(outage: Outage, options: CostOptions, clock: Clock) -> Iterator[Candidate]:
    """Yield the states of that search which hold. It begins only when the first is asked for."""
    if not len(points := _open_points(outage)):
        return
    try:
        opened = outage.searched_from(outage.isolated.changed("closed", points, False))
    except FlowError:
        return  # The load needs the loops.
    searches = Searches(make_estimate(opened), options, 1)
    for _ in searches.for_cost(1.0, True):
        if clock.must_stop:
            break
    for found in list(searches.candidates(True)):
        for state in (_closed_again(outage, found.state, points), found.state):
            if not passes_cap(outage, options, state) and trial_of(outage, state).holds:
                yield candidate_of(outage, options, state)
                break


def _open_points(outage: Outage) -> Ints:
    """Return a device in each mesh that has one above low voltage."""
    network, closed = outage.network, outage.isolated.closed
    devices, low = network.devices, low_voltage_buses(network)
    free = outage.movable & ~at_upper_end(network)
    above = ~low[network.branches.from_bus] & ~low[network.branches.to_bus]
    may_open = devices.any_on_branch(free) & above
    rows = network.parallels.open_points(devices.all_on_branch(closed), may_open)
    return np.flatnonzero(np.isin(devices.branch, rows) & devices.open_points(closed, free))


def _closed_again(outage: Outage, state: State, points: Ints) -> State:
    """Return the state with each of these closed that feeds nothing and makes no new loop."""
    network, live = outage.network, supplied(outage.network, state)
    for device in points[~state.closed[points]].tolist():
        with suppress(LoopError):
            trial = with_holds(network, state.changed("closed", device, True))
            if (supplied(network, trial) == live).all() and trial_of(outage, trial).has_flow:
                state = trial
    return state
