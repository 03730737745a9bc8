"""Two states made into one, each group of feeders as it is in the better of them."""

import numpy as np

from core.network.graph import label_nodes
from core.network.model import Floats, Ints
from core.restoration.search.kernels.archive import LEAST_UNSERVED_COST, LEAST_UNSERVED_KVA, SCRATCH
from core.restoration.search.workspace import Workspace


def splice(work: Workspace, other: Workspace, ranking: int) -> None:
    """Offer `work` its best state with the gains of the other's. Groups share only sources."""
    s, own, theirs = work.arrays, work.best(ranking), other.best(ranking)
    start, end, is_source = s.grid.from_bus, s.grid.to_bus, s.bus["source"] >= 0
    joins = work.store.closed[own] | other.store.closed[theirs] | s.branch["start"]
    joins &= ~is_source[start] & ~is_source[end]
    of_bus = label_nodes(len(s.bus), start[joins], end[joins])
    of_branch, of_unit = of_bus[np.where(is_source[start], end, start)], of_bus[s.unit["bus"]]

    def saving(column: str, group: Ints, price: Floats) -> Floats:
        before, after = getattr(work.store, column)[own], getattr(other.store, column)[theirs]
        return np.bincount(group, price * before - price * after, len(s.bus)).astype(np.float64)

    fewer = saving("closed", of_branch, s.branch["operations"] * (1 - 2.0 * s.branch["start"]))
    unserved = saving("dark", of_bus, s.bus["value"])
    cost = unserved + saving("shed", of_bus, s.bus["price"]) + work.run["switch_cost"] * fewer
    first = {
        LEAST_UNSERVED_COST: unserved,
        LEAST_UNSERVED_KVA: saving("dark", of_bus, s.bus["kva"]),
    }
    better = fewer > 0
    for key in (cost, first.get(ranking, cost)):  # The last that differs decides.
        better = np.where(abs(key) > work.run["epsilon"], key > 0, better)

    work.copy(own, SCRATCH)
    groups = {"closed": of_branch, "dark": of_bus, "shed": of_bus}
    for column, group in (groups | {"forming": of_unit, "output": of_unit}).items():
        rows = better[group]
        getattr(work.store, column)[SCRATCH, rows] = getattr(other.store, column)[theirs, rows]
    work.tidy([SCRATCH])
