"""What a per-phase flow needs of its state's topology, which is the same at every hour."""

from functools import lru_cache

import numpy as np

from core.network.model import Flags, Floats, Ints, Network
from core.network.state import State
from core.network.switched import Switched
from core.powerflow.layout import grid_of, lay_out
from core.powerflow.phases.backwards import fed_backwards, must_be_held
from core.powerflow.sweep import turn


class Arrangement:
    """Which buses a state supplies, by which branches, and which regulators it feeds backwards.

    Its arrays are shared by many flows, and so are read-only.
    """

    def __init__(self, network: Network, state: State) -> None:
        grid, roots = grid_of(network), state.roots(network)
        carrying = network.parallels.radial(network.devices.all_on_branch(state.closed), roots)
        forest, count = lay_out(network, grid, state, carrying)
        self.supplied: Flags = forest.position >= 0
        inside = np.count_nonzero(carrying & self.supplied[grid.from_bus])
        #: Whether buses form a loop. It may still be none in any one phase.
        self.may_have_loop = bool(inside > count - len(roots))
        self.feeding: Ints = np.where(self.supplied, forest.branch[forest.position], -1)
        turn_deg = np.zeros(len(network.buses))
        turn(grid, forest, count, network.branches.shift_deg * network.wiring.plain, turn_deg)
        #: By bus: the shifts of angle that the circuit leaves out.
        self.turn_deg: Floats = turn_deg[forest.position]
        #: By regulator.
        self.fed_backwards = fed_backwards(network, forest)
        self.must_be_held = must_be_held(network, forest)
        rows = network.regulator_branch
        self.holds = np.isin(rows, rows[self.must_be_held]).astype(np.float64)  # A bank is one.
        for column in (self.supplied, self.feeding, self.must_be_held, self.holds):
            column.flags.writeable = False


def arrangement_of(network: Network, state: State) -> Arrangement:
    return _arrangement(Switched(network, state.topology_key, state))


@lru_cache(maxsize=64)
def _arrangement(case: Switched) -> Arrangement:
    return Arrangement(case.network, case.state)
