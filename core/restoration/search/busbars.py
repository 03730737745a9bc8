"""Busbars so near a source that the search may take them for sources.

Each of their feeders is then solved alone, and the search gains several times as fast. The voltage
errs low, so a last search, with the feeders coupled, takes up the slack.
"""

import numpy as np

from core.powerflow.grid import BASE_KVA
from core.restoration.search.workspace import Workspace

#: A smaller network is quick to solve as it is.
LEAST_BUSES = 200
#: The most that all the network's load and generation could move a stiff busbar's voltage.
STIFF_PU = 1e-3
#: Restoring may add this share to the drop from the source.
MORE_DROP = 0.05


def stiff_busbars(work: Workspace) -> dict[int, float]:
    """Their voltages, by bus. No rating on the way to one can bind."""
    estimate, outage, s = work.estimate, work.outage, work.arrays
    grid, bus, branch, unit = s.grid, s.bus, s.branch, s.unit
    if len(bus) < LEAST_BUSES or estimate.phases or estimate.reach or estimate.others:
        return {}
    table, live = outage.network.sources, outage.isolated.source_on
    most = abs(bus["demand"]).sum() + abs(grid.bus_y).sum() + 2 * abs(grid.half_y).sum()
    most += np.maximum(unit["rating"], abs(unit["present"])).sum()
    stiff = branch["closed"] & (grid.ratio == 1) & (branch["cap"] > 2 * most)
    strong = live & (outage.limits.source_kva > 2 * most * BASE_KVA)
    waiting = [(int(table.bus[at]), -1, 0.0, table.v_pu[at]) for at in np.flatnonzero(strong)]
    source_pu = {}
    for near, via, z, v_pu in waiting:
        for link in range(grid.first_link[near], grid.first_link[near + 1]):
            row, far = grid.link_branch[link], int(grid.link_bus[link])
            if stiff[row] and row != via and (far_z := z + abs(grid.z[row])) * most < STIFF_PU:
                waiting.append((far, row, far_z, v_pu))
                source_pu[far] = v_pu
    if not source_pu:
        return {}
    flow, limits = outage.flow(outage.isolated), outage.limits
    if (flow.v_pu - STIFF_PU < limits.v_min_pu).any() or (
        flow.i_a * (1 + 2 * STIFF_PU) > limits.most_a
    ).any():
        return {}  # What stands at a limit ties all the feeders together, however weakly.
    low_pu = np.fmin(flow.v_pu, estimate.real.normal_flow.v_pu[estimate.buses])
    return {at: low_pu[at] - MORE_DROP * abs(v_pu - low_pu[at]) for at, v_pu in source_pu.items()}
