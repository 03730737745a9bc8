"""Power flows of one state at trial loads, read where there are measurements.

A *terminal* is one end of a branch, `2 * branch + end`, or after those a source or a generator
that forms an island. Each has a current in A and a power in kVA for each phase, which are positive
into the branch, or out of the source.
"""

from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from core.measurements.loading import Loading
from core.network.model import Complexes, Floats, Ints, Network
from core.network.state import State
from core.powerflow.balanced import BalancedSolver
from core.powerflow.grid import BASE_KVA

AMPERES, POWER = range(2)


@dataclass(frozen=True, eq=False)
class Trial:
    phasors: Complexes  # by terminal, `AMPERES` or `POWER`, and phase
    v_pu: Floats  # by bus
    i_a: Floats  # by branch


class Trials:
    """`network` is the model that is studied, and `loading` may be that of the per-phase one."""

    def __init__(self, network: Network, state: State, loading: Loading, terminals: Ints) -> None:
        self.network, self.state, self.loading, self.terminals = network, state, loading, terminals
        ends = np.c_[network.branches.from_bus, network.branches.to_bus].ravel()
        self.bus = np.r_[ends, network.sources.bus, network.generators.bus][terminals]
        self.at_root = terminals >= len(ends)
        self._kept = (1 - network.block_share * state.shed)[loading.bus]

    def solve(self, kva: Complexes, output_kva: Complexes, nudged: bool = False) -> Trial | None:
        """None if it has no solution. If `nudged`, controls stay where the last flow left them."""
        return self._solve(kva * np.where(kva.real > 0, self._kept, 1), output_kva, nudged)

    def _solve(self, kva: Complexes, output_kva: Complexes, nudged: bool) -> Trial | None:
        raise NotImplementedError


def trials_of(network: Network, state: State, loading: Loading, terminals: Ints) -> Trials:
    return (_PerPhase if network.per_phase else _Balanced)(network, state, loading, terminals)


class _Balanced(Trials):
    def __init__(self, network: Network, state: State, loading: Loading, terminals: Ints) -> None:
        super().__init__(network, state, loading, terminals)
        self._flows = BalancedSolver(network, state, any_loop=True)

    def _solve(self, kva: Complexes, output_kva: Complexes, nudged: bool) -> Trial | None:
        flow, failed = self._flows.solve(self.loading.by_bus(kva)[None], output_kva[None])
        if failed[0] >= 0:
            return None
        forest = self._flows.forest
        at = forest.position[self.bus]
        current = forest.j[at] * (at >= 0)
        current[~self.at_root] = self._into_branches(self.terminals[~self.at_root])
        amperes = current * BASE_KVA / 3**0.5 / self.network.buses.kv[self.bus]
        power = np.where(at >= 0, forest.v[at], 0) * current.conj() * BASE_KVA / 3
        phasors = np.repeat(np.c_[amperes, power][:, :, None], 3, axis=2)
        return Trial(phasors, flow.v_pu[:, 0], flow.i_a[:, 0])

    def _into_branches(self, terminals: Ints) -> Complexes:
        """In per unit. A branch is a tap at its from end, and then a pi section."""
        grid, forest, loop = self._flows.grid, self._flows.forest, self._flows.loops.loop
        row, is_to = terminals // 2, terminals % 2 == 1
        start, end = forest.position[grid.from_bus[row]], forest.position[grid.to_bus[row]]
        series, tap = np.zeros(len(row), np.complex128), grid.ratio[row].astype(np.complex128)
        onward, back = ((at >= 0) & (forest.branch[at] == row) for at in (end, start))
        series[onward], series[back] = forest.j[end[onward]], -(forest.j[start] * tap)[back]
        closes = np.isin(row, loop["branch"])
        own = loop[np.searchsorted(loop["branch"], row[closes])]
        series[closes], tap[closes] = own["series"], own["tap"]
        at_from = (series + grid.half_y[row] * forest.v[start] / tap) / tap.conj()
        at_to = grid.half_y[row] * forest.v[end] - series
        return np.where(onward | back | closes, np.where(is_to, at_to, at_from), 0)


class _PerPhase(Trials):
    """It has the network's own circuit, with a table of loads that it may change."""

    def __init__(self, network: Network, state: State, loading: Loading, terminals: Ints) -> None:
        from core.powerflow.phases.solver import solver_of

        super().__init__(network, state, loading, terminals)
        self._solver = solver = copy(solver_of(network))
        load = solver.circuit.load
        solver.circuit = solver.circuit._replace(load=load.take(np.arange(len(load))))
        self._work, self._control = solver.new_work(), None

    def _solve(self, kva: Complexes, output_kva: Complexes, nudged: bool) -> Trial | None:
        from core.powerflow.phases.controls import FAILED, settle, solve_as_set
        from core.powerflow.phases.flow import TOLERANCE_PU

        solver, work, circuit = self._solver, self._work, self._solver.circuit
        circuit.load["kva"][: len(kva)], work.weighed_phases[:] = kva, -1
        own_kva = solver.parts.total_kva[: len(self.network.buses)]  # It leaves every factor at 1.
        state = replace(self.state, output_kva=output_kva)
        solver.start(state, own_kva, self._control if nudged else None, work)
        if not solve_as_set(circuit, work, TOLERANCE_PU):
            return None
        if not nudged and settle(circuit, work, TOLERANCE_PU) == FAILED:
            return None
        phases = solver.read(work)
        self._control = self._control if nudged else phases.control  # type: ignore[assignment]
        amperes = np.zeros((len(self.terminals), 3), np.complex128)
        meters = 3 * self.terminals[~self.at_root, None] + np.arange(3)
        amperes[~self.at_root] = work.meter_a[circuit.meter_place[meters]]
        for at in np.flatnonzero(self.at_root).tolist():
            amperes[at] = self._from_root(self.terminals[at] - 2 * len(self.network.branches))
        power = work.v[solver.phase_nodes[self.bus]] * amperes.conj() / 1000
        v_pu = np.nansum(phases.judged_pu, 1) / np.maximum((phases.judged_pu >= 0).sum(1), 1)
        return Trial(np.stack((amperes, power), axis=1), v_pu, phases.i_a.max(axis=1))

    def _from_root(self, root: int) -> Complexes:
        parts, port, v = self._solver.parts, self._solver.circuit.port, self._work.v
        rows, found = np.flatnonzero(port["root"] == root), np.zeros(3, np.complex128)
        own, nodes = port[rows], parts.port["a"][rows]
        into = parts.y[rows][:, rows] @ (v[own["a"]] - v[own["b"]] - own["emf"])
        is_phase = self.network.wiring.is_phase(nodes)
        found[nodes[is_phase] % 3] = -(into * self._work.gate[own["gate"]] ** 2)[is_phase]
        return found
