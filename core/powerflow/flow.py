"""The power flow of one state of a network."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from core.errors import FlowError, LoopError
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.state import State
from core.network.topology import trace
from core.powerflow.sweep import (
    BASE_KVA,
    Grid,
    build_forest,
    collect,
    make_forest,
    make_grid,
    solve_forest,
)
from core.text import tr

TOLERANCE_PU = 1e-10
ISLAND_V_PU = 1.0

_grids: WeakKeyDictionary[Network, Grid] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Flow:
    v_pu: Floats  # by bus; NaN if it is dark
    angle_deg: Floats  # by bus, with phase shifts
    i_a: Floats  # by branch: the larger end's, referred to the from side
    inflow_kva: Complexes  # by bus: what it and all below it draw (radial flows only)
    source_kva: Complexes  # by source
    island_kva: Complexes  # by generator; 0 unless it forms an island
    loss_kw: float

    @property
    def supplied(self) -> Flags:
        return ~np.isnan(self.v_pu)

    @property
    def v_min_pu(self) -> float:
        """0 if nothing is supplied."""
        return float(np.nanmin(self.v_pu)) if self.supplied.any() else 0.0


@dataclass(frozen=True, eq=False)
class Supply:
    """The roots of a state (live sources, then island generators) and its net load in per unit."""

    sources: Ints
    generators: Ints
    roots: Ints
    v_pu: Floats
    angle_deg: Floats
    load: Complexes

    @classmethod
    def of(
        cls, network: Network, state: State, load_kva: Complexes | None, out_buses: Flags | None
    ) -> "Supply":
        table, sites = network.sources, network.generators.bus
        sources = np.arange(len(table))
        if out_buses is not None:
            sources = sources[~out_buses[table.bus]]
        forming = np.flatnonzero(state.forming)
        load = np.array(network.load_kva if load_kva is None else load_kva, np.complex128)
        np.subtract.at(load, sites, np.where(state.forming, 0, state.output_kva))
        return cls(
            sources,
            forming,
            np.concatenate((table.bus[sources], sites[forming])),
            np.concatenate((table.v_pu[sources], np.full(len(forming), ISLAND_V_PU))),
            np.concatenate((table.angle_deg[sources], np.zeros(len(forming)))),
            load / BASE_KVA,
        )

    def split(self, network: Network, root_kva: Complexes) -> tuple[Complexes, Complexes]:
        """From powers by root to powers by source and by generator."""
        source_kva = np.zeros(len(network.sources), np.complex128)
        island_kva = np.zeros(len(network.generators), np.complex128)
        source_kva[self.sources] = root_kva[: len(self.sources)]
        island_kva[self.generators] = root_kva[len(self.sources) :]
        return source_kva, island_kva


def grid_of(network: Network) -> Grid:
    if network not in _grids:
        _grids[network] = make_grid(network)
    return _grids[network]


def solve_flow(
    network: Network,
    state: State | None = None,
    load_kva: Complexes | None = None,
    out_buses: Flags | None = None,
) -> Flow:
    """Solve a radial state (default: normal), or raise `LoopError` or `FlowError`.

    `load_kva` (default: factor 1) is what the buses draw, net of any shedding. A source on one of
    `out_buses` is out of service.
    """
    state = state or State.normal(network)
    supply = Supply.of(network, state, load_kva, out_buses)
    grid, bus_count = grid_of(network), len(network.buses)
    forest = make_forest(bus_count)
    count = build_forest(grid, np.array(state.closed), supply.roots, supply.v_pu, forest)
    if count < 0:
        trace(network, state.closed, supply.roots).require_radial()
        raise LoopError(tr("Two sources share one bus."))
    failed = solve_forest(forest, count, supply.load, TOLERANCE_PU)
    if failed >= 0:
        branch = int(forest.branch[failed])
        raise FlowError(
            tr(
                "{place}: the power flow does not converge on the feeder that starts at branch "
                "'{id}'. Its load is more than it can carry; check the units of loads and "
                "impedances, and the load factor.",
                place=network.place("branches", branch),
                id=network.branches.id[branch],
            )
        )
    i_a, turn_deg = np.zeros(len(network.branches)), np.zeros(count)
    turn_deg[forest.position[supply.roots]] = supply.angle_deg
    loss_kw = collect(grid, forest, count, network.branches.shift_deg.copy(), turn_deg, i_a)
    buses, v = forest.bus[:count], forest.v[:count]
    v_pu, angle_deg = np.full(bus_count, np.nan), np.full(bus_count, np.nan)
    v_pu[buses], angle_deg[buses] = np.abs(v), np.angle(v, deg=True) + turn_deg
    inflow_kva = np.zeros(bus_count, np.complex128)
    inflow_kva[buses] = v * forest.j[:count].conj() * BASE_KVA
    source_kva, island_kva = supply.split(network, inflow_kva[supply.roots])
    return Flow(v_pu, angle_deg, i_a, inflow_kva, source_kva, island_kva, loss_kw)
