"""Solving the states of one per-phase circuit, and reading the solution by bus and by branch."""

import threading
from weakref import WeakKeyDictionary, proxy

import numpy as np

from core.jit import Records
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.state import State
from core.powerflow.phases.circuit import make_circuit, make_work
from core.powerflow.phases.controls import ROUGH_PU, solve_as_set
from core.powerflow.phases.loads import split_demand
from core.powerflow.phases.meters import VOLTMETER, read_branches, read_buses
from core.powerflow.phases.nodal import measure, prepare
from core.powerflow.phases.parts import Parts, make_parts
from core.powerflow.phases.ports import SQRT3, Gates
from core.powerflow.phases.records import Work
from core.powerflow.result import Phases

_solvers: WeakKeyDictionary[Network, "Solver"] = WeakKeyDictionary()


class Solver:
    """A network's circuit, laid out once, on which the flow of any state can be started."""

    def __init__(self, network: Network, parts: Parts) -> None:
        self.network, self.parts, self.gates = proxy(network), parts, Gates(network)
        self.circuit, self.number = make_circuit(parts, 6 * len(network.branches))
        self._threads = threading.local()
        wiring, branches, kv = network.wiring, network.branches, network.buses.kv
        self.phase_nodes = self.number[: wiring.phase_nodes].reshape(-1, 3)
        per_volt = np.outer(SQRT3 / 1000 / kv, np.ones(3))
        between_phases = wiring.is_phase(wiring.reference).reshape(-1, 3)
        self.per_judged_volt = per_volt / np.where(between_phases, SQRT3, 1)
        self._voltmeters = meters = np.zeros(per_volt.shape, VOLTMETER)
        meters["node"], meters["reference"] = (
            self.phase_nodes,
            self.number[wiring.reference].reshape(-1, 3),
        )
        meters["per_volt"], meters["per_judged_volt"] = per_volt, self.per_judged_volt
        self.is_line = (kv[branches.from_bus] == kv[branches.to_bus]) & (branches.ratio == 1)
        self.is_line[network.phase_windings.branch] = False
        self.is_line[wiring.wires[wiring.wires[:, 1] % 3 != wiring.wires[:, 2] % 3, 0]] = False
        self.served_by, self.short_by = _by_live_phases(network, parts)
        work = self.start(State.normal(network), network.load_kva, None, self.own_work())
        if solve_as_set(self.circuit, work, ROUGH_PU):
            self.circuit.guess[:] = work.v

    def new_work(self) -> Work:
        roots = len(self.network.sources) + len(self.network.generators)
        return make_work(self.parts, self.circuit, roots)

    def own_work(self, purpose: str = "flow") -> Work:
        """Return this thread's arrays for a purpose.

        A flow in them is quick if like the last one.
        """
        kept: dict[str, Work] = vars(self._threads)
        if purpose not in kept:
            kept[purpose] = self.new_work()
        return kept[purpose]

    def start(
        self, state: State, demand_kva: Complexes, control: Records | None, work: Work | None = None
    ) -> Work:
        """Set up a flow, by default in new memory and with the controls as in the tables."""
        network, gates, work = self.network, self.gates, work or self.new_work()
        at_from, at_to = network.devices.joined_ends(state.closed)
        switched = at_from & at_to, at_from & ~at_to, at_to & ~at_from
        work.gate[: gates.shunts] = np.concatenate((*switched, state.source_on, state.forming))
        drawn_kva = np.concatenate((demand_kva, np.where(state.forming, 0, -state.output_kva)))
        work.factor[:], work.remainder_kva[:] = split_demand(self.parts.total_kva, drawn_kva)
        work.control[:] = self.parts.sensing.start if control is None else control
        work.control["held"][: len(state.held)] = state.held > 0
        work.control["held_pu"][: len(state.held)] = np.where(state.held, state.held - 1, 0)
        prepare(self.circuit, work)
        return work

    def read(self, work: Work) -> Phases:
        loss_kw = measure(self.circuit, work)
        v_pu, judged_pu = np.empty((2, *self.phase_nodes.shape))
        live, i_a = np.empty(len(v_pu), np.int64), np.empty((len(self.is_line), 3))
        read_buses(work, self._voltmeters, v_pu, judged_pu, live)
        read_branches(work, self.circuit.meter_place, self.is_line, i_a)
        pattern = np.arange(0, 8 * len(live), 8) + live
        return Phases(
            v_pu=v_pu,
            judged_pu=judged_pu,
            i_a=i_a,
            served=self.served_by[pattern],
            short=self.short_by[pattern],
            control=work.control.copy(),
            root_kva=work.root_kva.copy(),
            loss_kw=loss_kw,
            volts=work.v[self.number],
        )


def solver_of(network: Network) -> Solver:
    if network not in _solvers:
        _solvers[network] = Solver(network, make_parts(network))
    return _solvers[network]


def _by_live_phases(network: Network, parts: Parts) -> tuple[Floats, Flags]:
    """Return `Phases.served` and `Phases.short`, at `8 * bus + live phases as bits`."""
    count, wiring, load, live = len(network.buses), network.wiring, parts.load, np.arange(8)
    is_load = load["owner"] < count
    served = np.zeros((count, 8))
    has_all = (parts.needs[is_load, None] & ~live) == 0
    np.add.at(served, load["owner"][is_load], has_all * load["weight"][is_load, None])
    served[(parts.total_kva[:count] == 0), 1:] = 1
    served = served.round(12)

    coils = wiring.coils[wiring.is_phase(wiring.coils[:, 2:]).all(axis=1), 2:]
    draws = ~is_load | (load["kva"] != 0)
    needs: Ints = np.r_[parts.needs[draws], (1 << coils % 3).sum(axis=1)]
    buses = wiring.bus_of[np.r_[load["a"][draws], coils[:, 0]]]
    short = np.zeros((count, 8), bool)
    np.logical_or.at(short, buses, ((needs[:, None] & ~live) > 0) & ((needs[:, None] & live) > 0))
    return served.ravel(), short.ravel()
