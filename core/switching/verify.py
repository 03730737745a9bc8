"""A second opinion on an order: it is replayed from its ids, with none of the sequencer's logic."""

from collections.abc import Sequence
from typing import NoReturn

import numpy as np

from core.errors import FlowError, LoopError, NoSafeSequenceError
from core.network.model import Flags
from core.network.schema import DISCONNECTOR
from core.network.state import State
from core.network.topology import components, trace
from core.powerflow.flow import Flow, solve_flow
from core.powerflow.meshed import solve_meshed
from core.switching.incident import Incident
from core.switching.options import SwitchingOptions
from core.switching.order import Order, Step
from core.text import tr

LOAD_CURRENT_A = 1e-4
SAME_KVA = 1e-6


def verify(incident: Incident, target: State, order: Order, options: SwitchingOptions) -> None:
    """Raise `NoSafeSequenceError` unless every step is safe and the order ends at `target`.

    A step with a caution may break a limit or a disconnector's duty only when it isolates and
    nothing more, or returns to normal. In any order, it may operate a disconnector that has
    tripped or bounds the outage, if no switch above it could take the load off.
    """
    isolated = incident.isolated
    only_isolates = all(np.array_equal(vars(isolated)[k], v) for k, v in vars(target).items())
    replay = _Replay(incident, options)
    replay.run(order.steps, 1, cautions_allowed=only_isolates)
    replay.require_state(target)
    replay.require_restored(check_limits=not only_isolates)
    if order.return_steps:
        replay.repair()
        replay.run(order.return_steps, len(order.steps) + 1, cautions_allowed=True)
        replay.require_state(State.normal(incident.network))


class _Replay:
    def __init__(self, incident: Incident, options: SwitchingOptions) -> None:
        self.incident, self.options, self.network = incident, options, incident.network
        self.isolation, start = incident.isolation, incident.start
        self.closed = start.closed & ~self.isolation.tripped
        self.shed, self.forming = start.shed.copy(), start.forming.copy()
        self.output_kva = start.output_kva.copy()
        self.movable, self.is_repaired = incident.movable, False
        self.cold = np.zeros(len(self.shed), bool)
        self.tagged: set[str] = set()
        self.place = tr("At the start")
        if self.forming.any() and not incident.planned:
            self._trip_faulted_islands()
        self._begin()

    def run(self, steps: Sequence[Step], first_number: int, cautions_allowed: bool) -> None:
        for count, step in enumerate(steps, first_number):
            self.place = tr("Step {number}", number=count)
            if self.in_parallel and step.action != "open":
                self._fail(tr("a parallel is left closed"))
            excused = cautions_allowed and bool(step.caution)
            try:
                self._take(step, excused)
            except KeyError:
                self._fail(tr("'{id}' is not in the network", id=step.target))
        self.place = tr("At the end")
        if self.in_parallel:
            self._fail(tr("a parallel is left closed"))

    def repair(self) -> None:
        self.is_repaired = True
        self.cold[:] = False
        self.movable = self.movable | (self.closed != self.network.branches.closed)
        self._begin()

    def require_state(self, wanted: State) -> None:
        running = self.live[self.network.generators.bus] & ~self.forming
        if (
            (self.closed != wanted.closed).any()
            or (self.shed != wanted.shed).any()
            or (self.forming != wanted.forming).any()
            or (np.abs(self.output_kva - wanted.output_kva)[running] > SAME_KVA).any()
        ):
            self._fail(tr("the network is not in the planned state"))

    def require_restored(self, check_limits: bool) -> None:
        isolation = self.isolation
        if (self.closed & isolation.boundary).any() or (self.live & isolation.out_buses).any():
            self._fail(tr("the zone is not isolated"))
        if not self.tagged.issuperset(self.network.branches.ids(isolation.boundary)):
            self._fail(tr("a switch around the isolated zone has no tag"))
        if (isolation.healthy & ~self.live).any():
            self._fail(tr("a healthy bus is dark"))
        if check_limits:
            self.limits = self.incident.limits
            self._check_limits()

    def _begin(self) -> None:
        self.in_parallel = False
        self._solve()
        self.limits = self.incident.limits
        if self.flow:
            self.limits = self.limits.allowing(self.flow)
        self._check_fault_is_dead()

    def _take(self, step: Step, excused: bool) -> None:
        network, flow_before = self.network, self.flow
        if step.action in ("open", "close"):
            row = network.branches.index[step.target]
            self._check_operable(row, step)
            ends = [network.branches.from_bus[row], network.branches.to_bus[row]]
            self.in_parallel = step.action == "close" and bool(self.live[ends].all())
            if self.in_parallel:
                self._check_parallel(row)
            unbacked = bool(step.caution) and self._is_unbacked(row)
            self.closed[row] = step.action == "close"
            if not self.live[ends].any() and not self.incident.planned:
                return
            self._solve()
            if network.branches.switch[row] == DISCONNECTOR and not (excused or unbacked):
                flows = (flow_before, self.flow)
                if any(flow is None or flow.i_a[row] > LOAD_CURRENT_A for flow in flows):
                    self._fail(tr("disconnector {id} switches load current", id=step.target))
        elif step.action in ("shed", "reconnect"):
            row = network.buses.index[step.target]
            if row not in network.demand_response.bus:
                self._fail(tr("bus {id} has no block to shed", id=step.target))
            self.shed[row] = step.action == "shed"
            self._solve()
        elif step.action == "dispatch":
            self._dispatch(network.generators.index[step.target], step)
            self._solve()
        else:
            self._paperwork(step)
            return
        self._check_fault_is_dead()
        if not excused:
            self._check_limits(unless_as=flow_before)

    def _paperwork(self, step: Step) -> None:
        if step.action == "tag":
            if self.closed[self.network.branches.index[step.target]]:
                self._fail(tr("{id} is tagged while closed", id=step.target))
            self.tagged.add(step.target)
        elif step.action == "untag" and self.is_repaired:
            self.tagged.discard(step.target)

    def _dispatch(self, row: int, step: Step) -> None:
        generators = self.network.generators
        kva, is_live = complex(step.p_kw or 0, step.q_kvar or 0), self.live[generators.bus[row]]
        given = [0, self.incident.start.output_kva[row]]
        given.append(complex(generators.p_kw[row], generators.q_kvar[row]))
        if step.grid_forming:
            if is_live or not generators.grid_forming[row]:
                self._fail(tr("generator {id} cannot start an island here", id=step.target))
        elif kva and not is_live:
            self._fail(tr("generator {id} is dispatched on a dead bus", id=step.target))
        elif all(abs(kva - known) > SAME_KVA for known in given) and not (
            generators.dispatchable[row]
            and abs(kva) <= generators.max_kva[row] * (1 + 1e-6)
            and kva.real >= (generators.min_pf[row] - 1e-6) * abs(kva) - SAME_KVA
        ):
            self._fail(tr("generator {id} cannot give that output", id=step.target))
        self.output_kva[row], self.forming[row] = kva, step.grid_forming

    def _check_operable(self, row: int, step: Step) -> None:
        if not (self.movable[row] and self.network.branches.switchable[row]):
            self._fail(tr("{id} is locked or has no switch", id=step.target))
        if step.target in self.tagged:
            self._fail(tr("{id} is operated under a tag", id=step.target))
        if self.closed[row] == (step.action == "close"):
            self._fail(tr("{id} is in that position already", id=step.target))

    def _check_parallel(self, row: int) -> None:
        network, branches = self.network, self.network.branches
        if not self.options.make_before_break or self.flow is None:
            self._fail(tr("a loop is closed"))
        start, end = branches.from_bus[row], branches.to_bus[row]
        tree = trace(network, self.closed, self._roots())
        if not np.isin(tree.root[[start, end]], network.sources.bus).all():
            self._fail(tr("an island is closed onto a live section"))
        turn_deg = np.zeros(len(network.buses))
        for bus in tree.order[tree.parent[tree.order] >= 0].tolist():
            branch = tree.parent_branch[bus]
            sign = -1 if branches.to_bus[branch] == bus else 1
            turn_deg[bus] = turn_deg[tree.parent[bus]] + sign * branches.shift_deg[branch]
        shift, angle = (
            abs(np.angle(np.exp(1j * np.radians(deg[start] - branches.shift_deg[row] - deg[end]))))
            for deg in (turn_deg, self.flow.angle_deg)
        )
        if shift > 1e-6:
            self._fail(tr("a parallel is closed across a phase shift"))
        if np.degrees(angle) > self.options.max_angle + 1e-9:
            self._fail(tr("the angle across the parallel is too large"))

    def _is_unbacked(self, row: int) -> bool:
        """Whether this switch must be operated in any order, with no load-break switch above."""
        branches = self.network.branches
        if not (self.isolation.tripped[row] or self.isolation.boundary[row]):
            return False
        tree = trace(self.network, self.closed, self._roots())
        above = {*tree.path_up(branches.from_bus[row]), *tree.path_up(branches.to_bus[row])}
        return not any(self.movable[up] and branches.switch[up] != DISCONNECTOR for up in above)

    def _check_fault_is_dead(self) -> None:
        if self.is_repaired:
            return
        branches, isolation = self.network.branches, self.isolation
        if self.incident.planned and not self.tagged:  # The section is still in service.
            return
        fed = self.closed & self.live[branches.from_bus]
        if (self.live & isolation.out_buses).any() or (fed & isolation.out_branches).any():
            self._fail(tr("the isolated zone is energised"))

    def _check_limits(self, unless_as: Flow | None = None) -> None:
        """A step that changes no voltage cannot be blamed for what an excused one left."""
        if self.flow is None:
            self._fail(tr("the voltage collapses"))
        if broken := self.limits.violations(self.network, self.flow):
            if unless_as and np.array_equal(unless_as.v_pu, self.flow.v_pu, equal_nan=True):
                broken = self.limits.allowing(unless_as).violations(self.network, self.flow)
            if broken:
                self._fail(str(broken[0]))

    def _trip_faulted_islands(self) -> None:
        label, branches = components(self.network, self.closed), self.network.branches
        hit = self.isolation.out_buses.copy()
        hit[branches.to_bus[self.isolation.out_branches & self.closed]] = True
        self.forming &= ~np.isin(label[self.network.generators.bus], label[hit])

    def _sources_out(self) -> Flags:
        in_service = self.incident.planned and (self.closed & self.isolation.boundary).any()
        return self.isolation.out_buses & (not (self.is_repaired or in_service))

    def _roots(self) -> np.ndarray:
        sources = self.network.sources.bus
        islands = self.network.generators.bus[self.forming]
        return np.r_[sources[~self._sources_out()[sources]], islands]

    def _solve(self) -> None:
        """Solve the present state; generators on dark buses trip, and their load goes cold."""
        incident = self.incident
        load_kva = incident.load_kva - np.where(self.shed, incident.block_kva, 0)
        load_kva = np.where(self.cold, incident.cold_factor, 1) * load_kva
        state = State(self.closed, self.shed, self.output_kva, self.forming)
        solver = solve_meshed if self.in_parallel else solve_flow
        self.flow: Flow | None
        try:
            self.flow = solver(self.network, state, load_kva, self._sources_out())
            self.live = self.flow.supplied
        except LoopError:
            self._fail(tr("a loop is closed"))
        except FlowError:
            self.flow, self.live = None, trace(self.network, self.closed, self._roots()).supplied
        self.output_kva[~self.live[self.network.generators.bus]] = 0
        if not self.is_repaired:
            self.cold |= incident.cold_load & ~self.live

    def _fail(self, cause: str) -> NoReturn:
        raise NoSafeSequenceError(tr("{place}: {cause}.", place=self.place, cause=cause))
