"""A network's grid in per unit, and the forest of one of its states."""

from weakref import WeakKeyDictionary

import numpy as np

from core.errors import LoopError
from core.network.model import Flags, Network
from core.network.state import State
from core.powerflow.forest import Forest, build_forest, make_forest
from core.powerflow.grid import ISLAND_V_PU, Grid, make_grid
from core.text import tr

_grids: WeakKeyDictionary[Network, Grid] = WeakKeyDictionary()


def grid_of(network: Network) -> Grid:
    if network not in _grids:
        _grids[network] = make_grid(network)
    return _grids[network]


def lay_out(network: Network, grid: Grid, state: State, carrying: Flags) -> tuple[Forest, int]:
    """Return a state's forest and its number of buses. Branches in parallel are left out."""
    roots = state.roots(network)
    forest, islands = make_forest(len(network.buses)), np.full(state.forming.sum(), ISLAND_V_PU)
    root_v = np.concatenate((network.sources.v_pu[state.source_on], islands))
    count = build_forest(grid, network.parallels.radial(carrying, roots), roots, root_v, forest)
    if count < 0:
        raise LoopError(tr("Two sources share one bus."))
    return forest, count
