"""Fault currents phase by phase: the circuit of the flow, with no load and regulators at neutral.

The voltage before the fault is that of no load, from sources at 1 pu, times the voltage factor.
"""

from dataclasses import replace
from itertools import combinations
from weakref import WeakKeyDictionary, proxy

import numpy as np

from core.network.cells import read_numbers
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.state import State
from core.network.wiring import GROUND
from core.powerflow.faults import impedances as iec
from core.powerflow.grid import BASE_KVA
from core.powerflow.phases.ports import SQRT3
from core.powerflow.phases.solver import solver_of
from core.powerflow.sparse import Pattern

_models: WeakKeyDictionary[Network, "PhaseModel"] = WeakKeyDictionary()
_hot: WeakKeyDictionary[Network, Network] = WeakKeyDictionary()


def phase_model(network: Network, greatest: bool) -> "PhaseModel":
    """Return a network's model. For the least currents, branches with no per-phase rows are hot."""
    branches, heating = network.branches, np.where(network.wiring.plain, iec.heating(network), 1)
    if not greatest and (heating != 1).any():
        if network not in _hot:
            ohms = {name: getattr(branches, name) * heating for name in ("r_ohm", "r0_ohm")}
            _hot[network] = replace(network, branches=replace(branches, **ohms))
        network = _hot[network]
    if network not in _models:
        _models[network] = PhaseModel(network)
    return _models[network]


class PhaseModel:
    """A network's nodal matrix for faults, laid out once for every state."""

    def __init__(self, network: Network) -> None:
        self.network, self.solver = proxy(network), solver_of(network)
        port, cells, gates = self.solver.parts.port, self.solver.parts.y.tocoo(), self.solver.gates
        wiring, gate = network.wiring, port["gate"]
        # Closed branches, and what earths a neutral. Capacitors are left out.
        earths = (gate >= gates.shunts) & ~wiring.is_phase(port["a"])
        kept = ((gate >= 0) & (gate < gates.at_from) | earths)[cells.row]
        p, q, ends = cells.row[kept], cells.col[kept], np.array([port["a"], port["b"]])
        row, column = ends[[0, 0, 1, 1]][:, p].ravel(), ends[[0, 1, 0, 1]][:, q].ravel()
        lower = (row >= column) & (column != GROUND)
        self.y = np.outer([1, -1, -1, 1], cells.data[kept]).ravel()[lower]
        self.gate, row, column = np.tile(gate[p], 4)[lower], row[lower], column[lower]
        nodes = np.arange(wiring.phase_nodes).reshape(-1, 3)
        near, far = np.repeat(nodes, 3, axis=1).ravel(), np.tile(nodes, 3).ravel()
        self.pattern = Pattern(wiring.count, np.r_[row, near], np.r_[column, far])
        place = self.pattern.place
        self.slots, self.nodes = self.pattern.slots(place[row], place[column]), place[nodes]
        self.blocks = self.pattern.slots(place[near], place[far]).reshape(-1, 3, 3)
        self.grounded = wiring.grounded[nodes]
        #: Whether it is given in sequence terms, so that the balanced equivalent is exact.
        self.is_symmetrical = bool(
            not len(network.phase_lines)
            and wiring.carried.all()
            and wiring.present.all()
            and (np.bincount(wiring.coils[:, 0]) == 3).all()
            and not any(np.array(network.generators.nodes)[network.generators.grid_forming])
        )

    def currents(self, state: State, known: Flags, greatest: bool) -> tuple[Floats, ...]:
        """Return four fault currents by bus.

        They are the least between two phases, that on all phases, and the least and greatest to
        earth.
        """
        network = self.network
        work = self.solver.start(
            state, np.zeros(len(known), np.complex128), None, self.solver.own_work()
        )
        is_live = work.live[self.solver.number[:-1]] & (self.solver.number[:-1] != GROUND)
        matrix = self.pattern.assembled(self.slots, self.y * work.gate[self.gate])
        driven = np.zeros(self.pattern.count + 1, np.complex128)
        for bus, phases, y, emf in self._roots(state, greatest):
            one, other = (phases[at] for at in np.tril_indices(len(phases)))
            matrix[self.blocks[bus, one, other]] += y[np.tril_indices(len(phases))]
            driven[self.nodes[bus, phases]] += y @ emf
        diagonal = matrix[: self.pattern.count]
        diagonal += 1e-12 + 1e-14 * abs(diagonal)  # So that a floating section has a voltage.
        diagonal[self.pattern.place[~is_live]] += 1e-9
        live = is_live[: network.wiring.phase_nodes].reshape(-1, 3) & known[:, None]
        z = self.pattern.inverted(matrix)[self.blocks]
        c = iec.C_MAX if greatest else iec.c_min(network.buses.kv)[:, None]
        volts = np.where(live, c * self.pattern.solved(matrix, driven)[self.nodes], np.nan)
        earth_a = np.where(self.grounded, abs(volts) / abs(z.diagonal(axis1=1, axis2=2)), np.nan)
        between = [
            abs(volts[:, p] - volts[:, q]) / (abs(z[:, p, p] + z[:, q, q] - 2 * z[:, p, q]) + 1e-15)
            for p, q in combinations(range(3), 2)
        ]
        least_earth_a = np.fmin.reduce(earth_a, axis=1)
        two_a = np.asarray(np.fmin.reduce(between))
        np.copyto(two_a, least_earth_a, where=live.sum(axis=1) < 2)
        all_a = _on_all_phases(z, volts, live) if greatest else np.zeros(0)
        return two_a, all_a, least_earth_a, np.fmax.reduce(earth_a, axis=1)

    def _roots(self, state: State, greatest: bool) -> list[tuple[int, Ints, Complexes, Complexes]]:
        """Return the bus, phases, admittance matrix and voltages of each source and island."""
        network, found = self.network, []
        sources, kv = network.sources, network.buses.kv

        def add(bus: int, phases: Ints, z1: complex, z0: complex, turn_deg: Floats) -> None:
            y = np.linalg.inv((z0 - z1) / 3 + z1 * np.eye(len(phases)))
            emf = 1000 * kv[bus] / SQRT3 * np.exp(1j * np.radians(turn_deg))
            found.append((bus, phases, np.asarray(y, complex), emf * np.ones(len(phases))))

        base_ohm = 1000 * kv**2 / BASE_KVA
        level_z = iec.source_z(network, greatest) * base_ohm[sources.bus]
        level_z0 = iec.source_z0(network, greatest) * base_ohm[sources.bus]
        for row in np.flatnonzero(state.source_on).tolist():
            nodes = np.array(network.wiring.source_nodes[row])
            own = complex(sources.inner_r_ohm[row], sources.inner_x_ohm[row])
            own_z0 = complex(sources.inner_r0_ohm[row], sources.inner_x0_ohm[row])
            z1 = next(z for z in (level_z[row], own, 1j) if abs(z) > 0)
            z0 = next(z for z in (level_z0[row], own_z0, z1) if abs(z) > 0)
            turn_deg = np.array(read_numbers(sources.phase_deg[row]) or -120.0 * (nodes % 3))
            on = network.wiring.is_phase(nodes)
            turn_deg = (turn_deg * np.ones(len(nodes)) + sources.angle_deg[row])[on]
            add(sources.bus[row], nodes[on] % 3, z1, z0, turn_deg)
        for unit in np.flatnonzero(state.forming).tolist():
            bus = network.generators.bus[unit]
            phases = np.flatnonzero(network.wiring.present[bus])
            z1 = base_ohm[bus] / iec.island_y(network)[unit] * len(phases) / 3
            add(bus, phases, z1, z1, -120 * phases.astype(np.float64))
        return found


def _on_all_phases(z: Complexes, volts: Complexes, live: Flags) -> Floats:
    """Return the highest phase's current when every live phase is joined to earth."""
    both = live[:, :, None] & live[:, None, :]
    z = np.where(both, z, np.eye(3))
    z = z + 1e-13 * abs(z).max(axis=(1, 2), keepdims=True) * np.eye(3)
    currents = np.linalg.solve(z, np.nan_to_num(volts)[:, :, None])[:, :, 0]
    return np.where(live.any(axis=1), abs(currents).max(axis=1), np.nan)
