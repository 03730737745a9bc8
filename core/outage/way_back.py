"""How far back to its state before an incident the network can go."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.errors import LoopError
from core.network.model import Flags
from core.network.state import State
from core.network.topology import trace
from core.outage.judge import judge
from core.outage.outage import Outage
from core.powerflow.flow import with_holds
from core.text import listing, tr


class WayBack(NamedTuple):
    state: State
    waits_for: Flags  # by device: it must not be worked, and is not where it was
    cause: str = ""  # why the other switches cannot all go back


def way_back(outage: Outage) -> WayBack:
    """Return the state nearest to `outage.home` that is safe. Nothing is out in `outage`.

    Nobody who has supply loses it, nothing that was dead before the incident is energised, and
    every limit holds.
    """
    start, home = outage.start, outage.home
    waits_for = ~outage.movable & (start.closed != home.closed)
    if home.key == outage.before.key and not waits_for.any():
        return WayBack(home, waits_for)
    aim = replace(home, closed=np.where(outage.movable, home.closed, start.closed))
    keeps_supply, may_be_live = _supplied(outage, start), _supplied(outage, home)

    def objection(state: State) -> str:
        live, buses = _supplied(outage, state), outage.network.buses
        if ids := listing(buses.named(keeps_supply & ~live)):
            return tr("buses {ids} would lose their supply", ids=ids)
        if ids := listing(buses.named(live & ~may_be_live & ~keeps_supply)):
            return tr("buses {ids} must stay dead", ids=ids)
        try:
            return judge(outage, state).objection
        except LoopError:
            return tr("a loop would be closed")

    if not (cause := objection(aim)):
        return WayBack(with_holds(outage.network, aim), waits_for)
    state = start
    while nearer := next((s for s in _nearer(outage, state, aim) if not objection(s)), None):
        state = nearer
    return WayBack(with_holds(outage.network, state), waits_for, cause)


def _nearer(outage: Outage, state: State, aim: State) -> Iterator[State]:
    """Yield the states that are one exchange nearer to `aim`."""
    network, to_open = outage.network, state.closed & ~aim.closed
    islands = state.forming & ~aim.forming
    for source in np.flatnonzero(aim.source_on & ~state.source_on).tolist():
        yield state.changed("source_on", source, True)
    for device in np.flatnonzero(aim.closed & ~state.closed).tolist():
        yield (joined := state.changed("closed", device, True))
        tree = trace(network, joined.closed, joined.roots(network))
        loops = [row for branch in tree.loop_branches.tolist() for row in tree.loop(branch)]
        for other in np.flatnonzero(to_open & np.isin(network.devices.branch, loops)).tolist():
            yield joined.changed("closed", other, False)
        for unit in np.flatnonzero(islands).tolist() if loops else ():
            stopped = joined.changed("forming", unit, False)
            yield stopped.changed("output_kva", unit, aim.output_kva[unit])
    for device in np.flatnonzero(to_open).tolist():
        yield state.changed("closed", device, False)
    if (state.shed != aim.shed).any():
        yield replace(state, shed=aim.shed)
    if (moved := (state.output_kva != aim.output_kva) & ~state.forming).any():
        yield state.changed("output_kva", moved, aim.output_kva[moved])


def _supplied(outage: Outage, state: State) -> Flags:
    return trace(outage.network, state.closed, state.roots(outage.network)).supplied
