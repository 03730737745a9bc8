"""The sequencer's model of the network: positions, and the actions that lead between them."""

from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from core.errors import FlowError, LoopError
from core.network.model import Flags, Floats, Network
from core.network.schema import DISCONNECTOR
from core.network.state import State
from core.network.topology import Topology
from core.powerflow.flow import Flow, grid_of, solve_flow
from core.powerflow.limits import Violation
from core.powerflow.meshed import solve_meshed
from core.powerflow.sweep import build_forest, make_forest
from core.switching.incident import Incident
from core.switching.options import SwitchingOptions
from core.switching.replay import first_state, roots_of, sources_out
from core.text import tr

NO_CURRENT_A = 1e-6


class Leeway(IntEnum):
    """Which rules a step may break, under a caution, once every clean way has failed."""

    NONE = 0
    UNAVOIDABLE_DUTY = 1  # a disconnector that has tripped, or bounds the outage
    ANY = 2


class Blocked(Exception):
    """An action is unsafe in this position."""

    def __init__(self, reason: str, violation: Violation | None = None) -> None:
        super().__init__(reason)
        self.violation = violation


@dataclass(frozen=True, eq=False)
class Position:
    """The network after an action, linked to the position before it."""

    state: State
    tripped: Flags  # by generator: it went dark, and has had no dispatch since
    been_dark: Flags
    flow: Flow
    live: Flags
    before: "Position | None" = None
    action: str = ""
    row: int = -1
    minute: float = 0.0
    parallel_deg: float | None = None  # the angle across the switch, if it closed a parallel
    caution: str = ""
    cache: dict[str, Topology] = field(default_factory=dict)

    @cached_property
    def key(self) -> bytes:
        state = self.state
        columns = (state.closed, state.shed, state.output_kva, state.forming, self.tripped)
        return b"".join(column.tobytes() for column in columns)

    def history(self) -> list["Position"]:
        positions = [self]
        while positions[-1].before:
            positions.append(positions[-1].before)
        return positions[::-1]


class Simulator:
    """Applies actions, and raises `Blocked` for one that breaks a rule."""

    def __init__(
        self, incident: Incident, target: State, options: SwitchingOptions,
        tripped: Flags | None = None,
    ) -> None:  # fmt: skip
        """`tripped` marks generators that are off at the start, even if their bus is live."""
        self.incident, self.target, self.options = incident, target, options
        self.network: Network = incident.network
        branches = self.network.branches
        self.disconnector = branches.switch == DISCONNECTOR
        self.breaks_load = incident.movable & ~self.disconnector
        self.minutes = np.where(branches.remote, options.remote_minutes, options.manual_minutes)
        self.leeway = Leeway.NONE
        self.flows_solved = 0
        self.start = self._first_position(
            np.zeros_like(target.forming) if tripped is None else tripped
        )
        self.limits = incident.limits.allowing(self.start.flow)
        self.goal = self._trace(target)
        self.wanted = self.goal.supplied

    @cached_property
    def weight(self) -> Floats:
        """What a minute in the dark costs at each bus: customers (or else kW) times priority."""
        buses = self.network.buses
        load_kw = np.maximum(self.incident.load_kva.real, 0)
        count = np.nan_to_num(buses.customers) + 1e-6 * load_kw
        return count * buses.priority * self.wanted

    def ends(self, branch: int) -> tuple[int, int]:
        branches = self.network.branches
        return int(branches.from_bus[branch]), int(branches.to_bus[branch])

    def is_dead(self, at: Position, branch: int) -> bool:
        near, far = self.ends(branch)
        return not (at.live[near] or at.live[far])

    def tree(self, at: Position) -> Topology:
        if "tree" not in at.cache:
            at.cache["tree"] = self._trace(at.state)
        return at.cache["tree"]

    def switch(
        self, at: Position, branch: int, close: bool, parallel_deg: float | None = None
    ) -> Position:
        if not close and at.before and (at.action, at.row) == ("close", branch):
            return at.before  # Spare the switch a close that the next step undoes.
        state = at.state.changed("closed", branch, close)
        action = "close" if close else "open"
        same = self.is_dead(at, branch) and not self.incident.planned
        after = self._after(at, state, at.tripped, action, branch, same, parallel_deg)
        if self.disconnector[branch] and self._switches_current(at, after, branch):
            isolation = self.incident.isolation
            unavoidable = isolation.tripped[branch] or isolation.boundary[branch]
            cause = tr("the disconnector would switch load current")
            if self.leeway < (Leeway.UNAVOIDABLE_DUTY if unavoidable else Leeway.ANY):
                raise Blocked(self._reason(action, branch, cause))
            return replace(after, caution=f"{self._duty_caution(branch)} {after.caution}".strip())
        return after

    def shed(self, at: Position, bus: int, shed: bool) -> Position:
        state = at.state.changed("shed", bus, shed)
        action = "shed" if shed else "reconnect"
        return self._after(at, state, at.tripped, action, bus, not at.live[bus])

    def dispatch(self, at: Position, unit: int, kva: complex, forming: bool = False) -> Position:
        state = at.state.changed("output_kva", unit, kva).changed("forming", unit, forming)
        tripped = at.tripped.copy()
        tripped[unit] = False
        return self._after(at, state, tripped, "dispatch", unit, False)

    def solve(self, state: State, been_dark: Flags, meshed: bool = False) -> Flow:
        """Cold load counts from the time a bus has been dark, which matters in planned work."""
        incident = self.incident
        demand_kva = incident.load_kva - incident.block_kva * state.shed
        if incident.cold_factor != 1:
            demand_kva[incident.cold_load & been_dark] *= incident.cold_factor
        self.flows_solved += 1
        solver = solve_meshed if meshed else solve_flow
        return solver(self.network, state, demand_kva, sources_out(incident, state))

    def _first_position(self, tripped: Flags) -> Position:
        state = first_state(self.incident)
        try:
            flow = self.solve(state.changed("output_kva", tripped, 0), np.zeros_like(state.shed))
        except FlowError:
            flow = self._no_solution(state)
        live = flow.supplied
        return Position(state, tripped | ~live[self.network.generators.bus], ~live, flow, live)

    def _after(
        self, at: Position, state: State, tripped: Flags, action: str, row: int, same_flow: bool,
        parallel_deg: float | None = None,
    ) -> Position:  # fmt: skip
        minute = at.minute + (float(self.minutes[row]) if action in ("open", "close") else 0.0)
        if same_flow:
            return Position(state, tripped, at.been_dark, at.flow, at.live, at, action, row, minute)
        running = state.changed("output_kva", tripped, 0) if tripped.any() else state
        violation, cause = None, ""
        try:
            flow = self.solve(running, at.been_dark, meshed=parallel_deg is not None)
            if broken := self.limits.violations(self.network, flow):
                violation, cause = broken[0], str(broken[0])
        except LoopError:
            raise Blocked(self._reason(action, row, tr("a loop would be closed"))) from None
        except FlowError:
            flow, cause = self._no_solution(state), tr("the voltage collapses")
        live = flow.supplied
        if (live & ~at.live & ~self.wanted & ~self.start.live).any():
            cause = tr("a section that must stay dead would be energised")
            raise Blocked(self._reason(action, row, cause))
        if cause and (self.leeway < Leeway.ANY or parallel_deg is not None):
            raise Blocked(self._reason(action, row, cause), violation)
        caution = cause and tr("After this step {cause}. No way round it was found.", cause=cause)
        tripped = tripped | ~live[self.network.generators.bus]
        return Position(
            state, tripped, at.been_dark | ~live, flow, live, at, action, row, minute,
            parallel_deg, caution,
        )  # fmt: skip

    def _switches_current(self, at: Position, after: Position, branch: int) -> bool:
        """A generator that has tripped counts as current too: it may not have."""
        if max(at.flow.i_a[branch], after.flow.i_a[branch]) > NO_CURRENT_A:
            return True
        sites = self.network.generators.bus[at.state.output_kva != 0]
        return bool((at.live[sites] != after.live[sites]).any())

    def _no_solution(self, state: State) -> Flow:
        """Stands in for a flow that collapses: no voltage on the supplied buses."""
        v_pu = np.where(self._trace(state).supplied, 0.0, np.nan)
        sizes = (len(v_pu), len(self.network.sources), len(self.network.generators))
        inflow_kva, source_kva, island_kva = (np.zeros(size, np.complex128) for size in sizes)
        return Flow(v_pu, v_pu, np.zeros(len(state.closed)), inflow_kva, source_kva, island_kva, 0)

    def _trace(self, state: State) -> Topology:
        """As `core.network.topology.trace` for a radial state, but several times faster."""
        network, count = self.network, len(self.network.buses)
        roots = roots_of(self.incident, state)
        forest = make_forest(count)
        closed = np.array(state.closed)
        size = build_forest(grid_of(network), closed, roots, np.ones(len(roots)), forest)
        if size < 0:
            raise Blocked(tr("The switches form a loop."))
        order, up = forest.bus[:size], forest.up[:size]
        parent, parent_branch = np.full(count, -1), np.full(count, -1)
        parent[order] = np.where(up < 0, -1, order[up])
        parent_branch[order] = forest.branch[:size]
        return Topology(network, order, parent, parent_branch, order[:0])

    def _reason(self, action: str, row: int, cause: str) -> str:
        network = self.network
        if action == "open":
            return tr("On opening {id}, {cause}.", id=network.branches.id[row], cause=cause)
        if action == "close":
            return tr("On closing {id}, {cause}.", id=network.branches.id[row], cause=cause)
        if action == "dispatch":
            return tr("On dispatching {id}, {cause}.", id=network.generators.id[row], cause=cause)
        return tr("On changing the load of {id}, {cause}.", id=network.buses.id[row], cause=cause)

    def _duty_caution(self, branch: int) -> str:
        return tr(
            "{id} is a disconnector under load, and the data name no switch that can take the "
            "load off it. De-energise it at the substation before it is operated.",
            id=self.network.branches.id[branch],
        )
