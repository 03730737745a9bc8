"""The per-phase flow that a search asks about each state that it tries.

On a small network it is the judge's own circuit. On a folded one it is that circuit reduced to the
same buses, with the limits of what was taken out moved to the phases that stay.

One that `judges_instant` also judges the instant of picking up the whole dark area in one step,
before the taps react. That is for a network on which a state that holds at rest has had no order.
"""

from copy import copy
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from core.jit import Records
from core.network.model import Complexes, Flags, Floats, Ints
from core.network.state import State
from core.network.wiring import GROUND
from core.outage.judge import TAP_PLAY, judge
from core.powerflow.faults.cover import cover_of
from core.powerflow.phases.backwards import sides_of
from core.powerflow.phases.circuit import make_circuit, make_work
from core.powerflow.phases.loads import split_demand
from core.powerflow.phases.parts import Parts
from core.powerflow.phases.records import Work
from core.powerflow.phases.solver import solver_of
from core.powerflow.result import Flow
from core.records import copied, table
from core.restoration.estimate import phase_kernel
from core.restoration.estimate.gauges import Gauges
from core.restoration.estimate.phase_fold import fold_phases, fold_service
from core.restoration.estimate.phase_kernel import TOLERANCE_PU, Watch, assess
from core.restoration.estimate.reduction import Reduction
from core.switching.order.replay import supplied

#: A search is charged this much for a flow, in buses of a balanced sweep: once, for each block, and
#: for each block and control, up to a most. That is a few times what it takes, so that a per-phase
#: search is briefer than a balanced one.
FLOW_WORK, BLOCK_WORK, CONTROL_WORK, MOST_WORK = 500, 15, 7.5, 125


class Assessment(NamedTuple):
    """What the per-phase flow finds in one state, by the estimate's buses and branches."""

    beyond_pu: Floats
    margin_pu: Floats
    loading: Floats
    is_short: Flags  # it lacks a phase that it must have
    hunts: bool


class _CircuitInputs(NamedTuple):
    """What the whole circuit is given in the isolated state."""

    gate: Floats
    factor: Floats
    remainder_kva: Complexes


class PhaseEstimate:
    """The per-phase circuit of an estimate, with its limits and the memory to solve it in."""

    def __init__(self, estimate: Reduction) -> None:
        real, self.buses, self.units = estimate.real, estimate.buses, estimate.generators
        self.network, self.stands_for = real.network, estimate.stands_for
        self.solver = solver = solver_of(real.network)
        start, generators = real.running(real.isolated), real.network.generators
        self.waiting = generators.automatic & real.isolation.affected[generators.bus]
        #: Protection takes many flows to check, so it is checked only once the judge has objected.
        self.checks_cover = False
        self._estimate, self.real = estimate, real
        self.healthy = real.isolation.healthy[self.buses]
        work = solver.start(start, real.demand_kva(start), None, solver.own_work())
        self._whole = whole = _CircuitInputs(
            work.gate.copy(), work.factor.copy(), work.remainder_kva.copy()
        )
        parts, self.host = solver.parts, np.arange(real.network.wiring.count)
        v_min_pu, v_max_pu = real.limits.v_min_pu.ravel(), real.limits.v_max_pu.ravel()
        served_by, short_by = solver.served_by.reshape(-1, 8), solver.short_by.reshape(-1, 8)
        may_be_short = np.broadcast_to(real.limits.may_be_short, len(short_by))[:, None]
        short_by = short_by & ~may_be_short | (
            served_by < np.reshape(real.limits.least_served, (-1, 1))
        )
        least_pu = v_min_pu
        if estimate.is_folded:
            reduced, v_min_pu, v_max_pu, least_pu = fold_phases(
                estimate, whole.gate, _control(real.prior_flow), self.waiting
            )
            parts, self.host = reduced.parts, reduced.host
            served_by, short_by = fold_service(estimate, reduced, served_by, short_by)
        served_by, short_by = served_by[self.buses], short_by[self.buses]
        short_by[:, 0] = self.healthy  # A tie may bring it none of the phases that it has.

        self._parts, most_a = self._with_meters(parts)
        self.circuit, number = make_circuit(self._parts, len(self.meters))
        self.circuit.guess[number] = solver.circuit.guess[solver.number] * (number != GROUND)
        control = _control(real.prior_flow)
        control = (parts.sensing.start if control is None else control).copy()
        state = estimate.outage.start
        self.watch = Watch(
            closed=state.closed.copy(),
            shed=state.shed.copy(),
            forming=state.forming.copy(),
            output_kva=state.output_kva.copy(),
            mode=table(phase_kernel.MODE, pickups=[-1], is_folded=estimate.is_folded),
            gate=self._gates(),
            block=self._blocks(start),
            unit=table(
                phase_kernel.UNIT,
                gate=solver.gates.islands + self.units,
                owner=len(self.network.buses) + self.units,
            ),
            waiting=table(
                phase_kernel.WAITING, owner=len(self.network.buses) + np.flatnonzero(self.waiting)
            ),
            regulator=self._regulators(number),
            control=control,
            isolated_control=self._isolated_control() if estimate.is_folded else control.copy(),
            may_hunt=np.broadcast_to(real.limits.may_hunt, len(control)).astype(bool),
            phase=self._phases(number, v_min_pu, v_max_pu, least_pu),
            meter=table(
                phase_kernel.METER,
                branch=self.stands_for[self.meters // 6],
                most=most_a,
                place=self.circuit.meter_place,
            ),
            bus=np.zeros(len(self.buses), phase_kernel.BUS),
            loading=np.zeros(len(estimate.branches)),
            root_kva=work.root_kva.copy(),
            served_by=served_by,
            short_by=short_by,
        )
        self.work = self.own_memory()[0]
        #: The judge or the sequencer has refused these states. Each is a row of `_asked`'s arrays.
        self.refused: list[Any] = [each[None][:0].copy() for each in self._asked(state)]
        self.allow_isolating()

    @property
    def size(self) -> int:
        """Return the work that a search is charged for one flow."""
        per_block = BLOCK_WORK + min(CONTROL_WORK * len(self.work.control), MOST_WORK)
        return FLOW_WORK + int(len(self.circuit.block) * per_block)

    @property
    def cover_size(self) -> int:
        """Return the work that a search is charged for one check of the protection."""
        return 10_000 + 20 * len(self.network.buses)

    def own_memory(self) -> tuple[Work, Watch]:
        """Return memory for one more thread to solve in, with the limits as they are now."""
        whole, owners = self._whole, len(self._whole.factor)
        work = make_work(self._parts, self.circuit, len(self.watch.root_kva))
        work.gate[:], work.factor[:owners] = whole.gate, whole.factor
        work.remainder_kva[:owners] = whole.remainder_kva
        return work, copied(self.watch)

    def assessed(self, state: State) -> Assessment | None:
        """Return what it finds in one of the estimate's own states, if that has a flow."""
        if not self._solve(state, -1):
            return None
        watch, bus = self.watch, self.watch.bus.copy()
        is_short = watch.short_by[np.arange(len(bus)), bus["phases"]]
        hunts = bool(watch.mode["hunts"][0])
        return Assessment(bus["beyond_pu"], bus["margin_pu"], watch.loading.copy(), is_short, hunts)

    def refusing(self, state: State, judges_instant: bool = False) -> "PhaseEstimate":
        """Return a copy that refuses the estimate's own `state`, and has limits of its own."""
        new = copy(self)
        new.watch = copied(self.watch)
        pairs = zip(self.refused, self._asked(state), strict=True)
        new.refused = [np.vstack(pair) for pair in pairs]
        if judges_instant:
            new.watch.mode["judges_instant"] = True
            new.watch.isolated_control[:] = self._isolated_control()
        return new

    def gauges(self, state: State) -> Gauges | None:
        """Return its limits beside what it finds in a state, or None if that has no flow."""
        if not self._solve(state, 1):
            return None
        phase, meter, count = self.watch.phase, self.watch.meter, len(self.network.sources)
        gauge = np.full(len(self.host) + 1, -1)
        gauge[self.nodes] = np.where(phase["highest"] > 0, np.arange(len(phase)), -1)
        hosts = self.host[: 3 * len(self.network.buses)]
        return Gauges(
            gauge[np.where(hosts == GROUND, -1, hosts)].reshape(-1, 3),
            phase["low"],
            phase["high"],
            phase["lowest"],
            phase["highest"],
            meter["branch"],
            self.meters % 3,
            meter["most"],
            meter["found"],
            np.abs(self.watch.root_kva[:count]),
            np.abs(self.watch.root_kva[count + self.units]),
        )

    def _solve(self, state: State, pickups: int) -> bool:
        """Return whether it has a flow. `pickups` is as in the kernel's `MODE`."""
        watch = self.watch
        watch.closed[:], watch.shed[:], watch.output_kva[:], watch.forming[:] = self._asked(state)
        watch.mode["pickups"] = pickups
        has_flow = assess(self.circuit, self.work, watch)
        watch.mode["pickups"] = -1
        return has_flow

    def uncovered(self, closed: Flags, forming: Flags) -> Ints:
        """Return the estimate's buses at which the protection fails."""
        estimate, network = self._estimate, self.network
        state = estimate.expand(replace(estimate.outage.start, closed=closed, forming=forming))
        buses = [
            network.buses.index[broken.element]
            if broken.kind == "reach"
            else network.device_bus(network.devices.index[broken.element])
            for broken in self.real.limits.uncovered(network, cover_of(network, state))
        ]
        return estimate.host[buses]

    def _asked(self, state: State) -> tuple[Flags, Flags, Complexes, Flags]:
        state = self._estimate.outage.running(state)
        return state.closed, state.shed, state.output_kva, state.forming

    def allow_isolating(self) -> None:
        """Widen the limits until isolating alone keeps them, since that is always a plan."""
        if self._solve(self._estimate.outage.start, 0):
            phase, meter, spare = self.watch.phase, self.watch.meter, 4 * TOLERANCE_PU
            phase["low"] = np.fmin(phase["low"], phase["lowest"] - spare)
            phase["high"] = np.fmax(phase["high"], phase["highest"] + spare)
            meter["most"] = np.fmax(meter["most"], meter["found"] * (1 + spare))
            served_by, short_by = self.watch.served_by, self.watch.short_by
            pattern = np.arange(len(self.buses)), self.watch.bus["phases"]
            short_by[:, 1:] |= served_by[:, 1:] < (served_by[pattern] * self.healthy)[:, None]
            short_by[pattern] = False
            self._solve(self._estimate.outage.start, 1)
            for name, sign in (("low", -1), ("high", 1)):
                beyond = sign * (phase[f"{name}est"] - phase[name])
                beyond = np.where(beyond > 0, beyond + TAP_PLAY["v_min"] / 2, 0)
                phase[f"{name}_play"] = np.maximum(phase[f"{name}_play"], beyond)
            over = meter["found"] / meter["most"] - 1
            meter["play"] = np.where(over > 0, over + TAP_PLAY["max_a"] / 4, 0)

    def _isolated_control(self) -> Records:
        """Return where the taps rest after the trips and the reclosing. Dead bands remember it."""
        real, flow = self.real, self.real.prior_flow
        sites = real.network.generators.bus
        dark = ~supplied(real.network, real.made_dead)
        for state, off in (
            (real.made_dead, dark),
            (real.isolated, dark),
            (real.isolated, real.isolation.affected),
        ):
            flow = judge(real, state, cold=dark, off=off[sites], after=flow).flow or flow
        return (self._parts.sensing.start if not flow.phases else flow.phases.control).copy()

    def _with_meters(self, parts: Parts) -> tuple[Parts, Floats]:
        """Return the parts with only the meters that have a limit, and those limits."""
        estimate, max_a = self._estimate, self.real.limits.most_a
        rows = np.flatnonzero(self.stands_for >= 0)
        in_row = rows[estimate.links.leader[rows] == rows]
        carried_a = np.where(self.network.wiring.carried, max_a, np.inf)
        np.minimum.at(max_a, estimate.branches[self.stands_for[in_row]], carried_a[in_row])
        port = parts.port.take(np.arange(len(parts.port)))
        ends = np.array([port["meter_a"], port["meter_b"]])
        branches = self.network.branches
        ends_differ = (branches.b_us != 0) | (branches.g_us != 0) | estimate.is_folded
        is_judged = (ends >= 0) & ((ends % 6 < 3) | (self.solver.is_line & ends_differ)[ends // 6])
        is_judged &= (self.stands_for[ends // 6] >= 0) & (max_a[ends // 6, ends % 3] < np.inf)
        self.meters = np.unique(ends[is_judged])
        numbers = np.where(is_judged, np.searchsorted(self.meters, ends), -1)
        (port["meter_a"], port["meter_b"]), port["lossy"] = numbers, False
        return replace(parts, port=port), max_a[self.meters // 6, self.meters % 3]

    def _gates(self) -> Records:
        """Return the gates that links move.

        A branch has three: closed, and hanging from each end.
        """
        estimate, links = self._estimate, self._estimate.links
        movable = np.flatnonzero(np.r_[estimate.outage.movable, False][self.stands_for])
        at_from, at_to = self.network.devices.joined_ends(links.to_devices(~links.closed))
        moved = np.array([at_from & at_to, at_from & ~at_to, at_to & ~at_from])[:, movable].ravel()
        gate = (movable + len(at_from) * np.arange(3)[:, None]).ravel()
        link = np.tile(self.stands_for[movable], 3)
        was_closed, still = links.closed[estimate.branches][link], self._whole.gate[gate]
        found = table(
            phase_kernel.GATE,
            gate=gate,
            link=link,
            when_open=np.where(was_closed, moved, still),
            when_closed=np.where(was_closed, still, moved),
        )
        return found[moved != still]

    def _blocks(self, start: State) -> Records:
        buses = np.flatnonzero((self.real.block_kva.real > 0)[self.buses])
        rows, whole = self.buses[buses], self._whole
        demand_kva = self.real.demand_kva(start.changed("shed", rows, True))[rows]
        factor, kva = split_demand(self._parts.total_kva[rows], demand_kva)
        on = {"on_factor": whole.factor[rows], "on_kva": whole.remainder_kva[rows]}
        return table(
            phase_kernel.BLOCK, bus=buses, owner=rows, shed_factor=factor, shed_kva=kva, **on
        )

    def _phases(
        self, number: Ints, v_min_pu: Floats, v_max_pu: Floats, least_pu: Floats
    ) -> Records:
        wiring = self.network.wiring
        self.nodes = nodes = np.flatnonzero(number[: wiring.phase_nodes] != GROUND)
        return table(
            phase_kernel.PHASE,
            node=number[nodes],
            reference=number[wiring.reference[nodes]],
            bus=self._estimate.host[nodes // 3],
            bit=1 << nodes % 3,
            per_volt=self.solver.per_judged_volt.ravel()[nodes],
            low=v_min_pu[nodes],
            high=v_max_pu[nodes],
            low_play=(v_min_pu - least_pu)[nodes],
        )

    def _regulators(self, number: Ints) -> Records:
        network, solver = self.network, self.solver
        windings, sides = network.phase_windings, sides_of(network).supply
        supply = []
        for name, bus in zip(network.phase_regulators.winding, sides.tolist(), strict=True):
            unit = windings.transformer[windings.index[name]]
            row = next(
                r
                for r in np.flatnonzero(windings.bus == bus).tolist()
                if windings.transformer[r] == unit
            )
            supply.append(
                number[solver.parts.port["a"][solver.parts.sensing.ports.of_winding[row][0]]]
            )
        rows = network.regulator_branch
        reversible = ~np.isin(rows, rows[~sides_of(network).reversible])
        return table(phase_kernel.REGULATOR, supply=supply, gate=rows, reversible=reversible)


def _control(flow: Flow) -> Records | None:
    return flow.phases.control if flow.phases else None
