"""From a path of positions to the steps, figures and warnings that an operator reads."""

from dataclasses import replace

import numpy as np

from core.errors import FlowError
from core.network.model import Flags
from core.network.schema import AT_FROM, AT_TO
from core.switching.incident import Incident
from core.switching.order import Order, Stage, Step
from core.switching.outage import interrupted_customers, outage, warnings_for
from core.switching.simulator import Position, Simulator
from core.text import listing, number, tr


def write_order(sim: Simulator, last: Position, return_steps: tuple[Step, ...]) -> Order:
    path, steps = last.history(), narrate(sim, last)
    energy_kwh, customer_minutes = outage(sim, path)
    return Order(
        steps=steps,
        return_steps=return_steps,
        warnings=warnings_for(sim, path, steps + return_steps),
        energy_not_supplied_kwh=energy_kwh,
        customer_minutes=customer_minutes,
        interrupted_customers=interrupted_customers(sim, path),
    )


def narrate(sim: Simulator, last: Position, undoing: Incident | None = None) -> tuple[Step, ...]:
    """`undoing` is given for the way back: the incident whose tags come off first."""
    path = last.history()
    writer = _Writer(sim, _must_confirm_off(sim, path))
    stages: list[Stage] = ["return"] * len(path) if undoing else _stages(sim, path)
    if undoing:
        writer.untag(path[0], undoing)
    else:
        writer.tag(path[0])
    for index, at in enumerate(path[1:], 1):
        writer.act(path[index - 1], at, stages[index], path[index + 1 :])
        writer.tag(at)
    return tuple(writer.steps)


def _stages(sim: Simulator, path: list[Position]) -> list[Stage]:
    """A stage for each position. Each stage is one unbroken run of steps."""
    incident, count = sim.incident, len(path)
    isolation = incident.isolation
    if not (isolation.out_buses.any() or isolation.out_branches.any()):
        return ["transfer"] * count

    def first(found: list[bool]) -> int:
        return found.index(True) if any(found) else count

    def with_lead_up(index: int, floor: int) -> int:
        """Switching of dead sections belongs to the step that it clears the way for."""
        while floor < index < count and path[index - 1].action in ("open", "close"):
            if not sim.is_dead(path[index - 1], path[index - 1].row):
                break
            index -= 1
        return index

    isolated = first([not (at.state.closed & isolation.boundary).any() for at in path]) + 1
    runs: list[tuple[Stage, int]]
    closes = [index for index, at in enumerate(path) if at.action == "close"]
    if incident.planned:
        begun = first([bool((path[0].live & ~at.live & ~sim.wanted).any()) for at in path])
        prepared = max([min(begun, isolated - 1), *(i + 1 for i in closes if i < isolated)])
        runs = [("prepare", prepared), ("isolate", isolated), ("restore", count)]
    else:
        waiting = isolation.affected & ~path[0].live
        restoring = first([bool((at.live & waiting).any()) for at in path])
        recloses = [i for i in closes if i < restoring and isolation.tripped[path[i].row]]
        reclosed = max([isolated, *(index + 1 for index in recloses)])
        runs = [("isolate", isolated), ("reenergise", reclosed)]
        runs += [("prepare", with_lead_up(restoring, reclosed)), ("restore", count)]
    return [next(stage for stage, end in runs if index < end) for index in range(count)]


def _must_confirm_off(sim: Simulator, path: list[Position]) -> bool:
    """Whether some step is safe only because tripped generators really are off."""
    sites = sim.network.generators.bus
    for at in path[1:]:
        if (at.tripped & at.live[sites] & (at.state.output_kva != 0)).any():
            try:
                flow = sim.solve(at.state, at.been_dark, meshed=at.parallel_deg is not None)
            except FlowError:
                return True
            if sim.limits.violations(sim.network, flow):
                return True
    return False


class _Writer:
    def __init__(self, sim: Simulator, confirm_off: bool) -> None:
        self.sim, self.network, self.confirm_off = sim, sim.network, confirm_off
        self.steps: list[Step] = []
        isolation = sim.incident.isolation
        self.untagged = np.flatnonzero(isolation.boundary).tolist()
        self.unlocked = np.flatnonzero(isolation.out_buses[self.network.generators.bus]).tolist()
        self.customers = np.nan_to_num(self.network.buses.customers)
        self.rated = np.flatnonzero(np.isfinite(self.network.branches.max_a))
        self.readings: dict[int, Step] = {}

    def tag(self, at: Position) -> None:
        """A fault's switches are tagged as they open; planned work's once the section is dead."""
        incident, branches = self.sim.incident, self.network.branches
        opened = [row for row in self.untagged if not at.state.closed[row]]
        if incident.planned and len(opened) < len(self.untagged):
            return
        for row in opened:
            note = ""
            if incident.isolation.tripped[row]:
                note = tr("Has tripped: confirm that it is open, and block reclosing.")
            elif not incident.start.closed[row]:
                note = tr("Already open: confirm that it is.")
            if note and self._is_cut_out(row):
                note += " " + tr("At both ends.")
            self._add(at, "tag", branches.id[row], "isolate", note, bool(branches.remote[row]))
            self.untagged.remove(row)
        while self.unlocked and not self.untagged:
            name = self.network.generators.id[self.unlocked.pop(0)]
            self._add(at, "lock_out", name, "isolate", tr("It could back-feed the isolated zone."))

    def untag(self, at: Position, incident: Incident) -> None:
        isolation, branches = incident.isolation, self.network.branches
        note = tr("Only once the work is finished, earths are off and everyone is clear.")
        for row in np.flatnonzero(isolation.boundary).tolist():
            self._add(at, "untag", branches.id[row], "return", note, bool(branches.remote[row]))
            note = ""
        generators = self.network.generators
        for name in generators.ids(isolation.out_buses[generators.bus]):
            self._add(at, "release", name, "return", "")

    def act(self, before: Position, at: Position, stage: Stage, later: list[Position]) -> None:
        network, row = self.network, at.row
        if self.confirm_off:
            picked_up = (at.live & ~before.live)[network.generators.bus] & at.tripped
            for name in network.generators.ids(picked_up & (at.state.output_kva != 0)):
                note = tr("Has tripped: confirm that it is off before its bus is energised.")
                self._add(before, "dispatch", name, stage, note, p_kw=0.0, q_kvar=0.0)
        if at.action in ("open", "close"):
            note, remote = self._switch_note(before, at, later), bool(network.branches.remote[row])
            self._add(at, at.action, network.branches.id[row], stage, note, remote, at.caution)
        elif at.action == "dispatch":
            output_kva = complex(at.state.output_kva[row])
            self._add(
                at, "dispatch", network.generators.id[row], stage, self._unit_note(before, at),
                caution=at.caution, p_kw=output_kva.real, q_kvar=output_kva.imag,
                grid_forming=bool(at.state.forming[row]),
            )  # fmt: skip
        else:
            load = number(self.sim.incident.block_kva[row].real)
            note = tr("Block of {load} kW.", load=load)
            self._add(at, at.action, network.buses.id[row], stage, note, caution=at.caution)

    def _switch_note(self, before: Position, at: Position, later: list[Position]) -> str:
        sim, notes = self.sim, []
        if at.parallel_deg is not None:
            angle = number(at.parallel_deg, 1)
            return tr("Makes a parallel, {angle}° apart. Do the next step at once.", angle=angle)
        if before.parallel_deg is not None:
            return tr("Ends the parallel.")
        if at.action == "open":
            notes.append(self._why_temporary(at, later))
        if (gained := at.live & ~before.live).any():
            notes.append(tr("Picks up {load}.", load=self._load(at, gained)))
        elif (lost := before.live & ~at.live).any():
            notes.append(tr("Interrupts {load}.", load=self._load(at, lost)))
            notes.append(self._cut_off_units(before, at))
        elif sim.disconnector[at.row]:
            notes.append(tr("Confirm first that it is dead."))
        elif sim.incident.isolation.boundary[at.row]:
            notes.append(tr("Bounds the isolated zone."))
        elif at.action == "open":
            notes.append(tr("Splits the dead section."))
        else:
            notes.append(tr("Joins dead sections."))
        if self._is_cut_out(at.row):
            notes.append(tr("At both ends."))
        return " ".join(filter(None, notes))

    def _cut_off_units(self, before: Position, at: Position) -> str:
        """One that ran on by itself would be out of phase when its section is picked up again."""
        running = at.tripped & ~before.tripped & (before.state.output_kva != 0)
        ids = listing(self.network.generators.ids(running))
        return ids and tr("Confirm that these generators have tripped: {ids}.", ids=ids)

    def _why_temporary(self, at: Position, later: list[Position]) -> str:
        switching = [step.row for step in later if step.action in ("open", "close")]
        if at.row not in switching:
            return ""
        meanwhile = switching[: switching.index(at.row)]
        dead = [row for row in meanwhile if self.sim.disconnector[row]]
        if (
            dead
            and at.before
            and not self.sim.is_dead(at.before, dead[0])
            and self.sim.is_dead(at, dead[0])
        ):
            return tr("Temporary, to make {id} dead.", id=self.network.branches.id[dead[0]])
        return tr("Temporary: a later step closes it again.")

    def _is_cut_out(self, branch: int) -> bool:
        """Whether the branch itself is the place of work, with a switch at each end."""
        at_one_end = self.network.branches.switch_at[branch] in (AT_FROM, AT_TO)
        return bool(self.sim.incident.isolation.out_branches[branch]) and not at_one_end

    def _unit_note(self, before: Position, at: Position) -> str:
        if at.state.forming[at.row]:
            load = self._load(at, at.live & ~before.live)
            return tr("Confirm first that its section is dead. Picks up {load}.", load=load)
        if before.state.forming[at.row]:
            load = self._load(at, before.live & ~at.live)
            return tr("Ends the island. Interrupts {load}.", load=load)
        if (
            before.tripped[at.row]
            and before.state.output_kva[at.row]
            and at.state.output_kva[at.row]
        ):
            return tr("Returns after its trip.")
        return ""

    def _load_kw(self, at: Position, buses: Flags) -> float:
        incident = self.sim.incident
        return float((incident.load_kva.real - incident.block_kva.real * at.state.shed) @ buses)

    def _load(self, at: Position, buses: Flags) -> str:
        load = number(self._load_kw(at, buses))
        if customers := self.customers[buses].sum():
            return tr("{load} kW, {count} customers", load=load, count=number(customers))
        return tr("{load} kW", load=load)

    def _add(
        self, at: Position, action: str, target: str, stage: Stage, note: str, remote: bool = True,
        caution: str = "", **dispatch: float | bool,
    ) -> None:  # fmt: skip
        if id(at.flow) not in self.readings:
            self.readings[id(at.flow)] = self._reading(at)
        details = {"note": note, "remote": remote, "caution": caution, "minute": at.minute}
        reading = self.readings[id(at.flow)]
        self.steps.append(
            replace(reading, action=action, target=target, stage=stage, **details, **dispatch)  # type: ignore[arg-type]
        )

    def _reading(self, at: Position) -> Step:
        """The figures that every step with this flow shares."""
        network, flow = self.network, at.flow
        affected = self.sim.incident.isolation.affected  # Live at the start of planned work.
        restored = at.live & (~self.sim.start.live | (affected & at.been_dark))
        lowest = int(np.where(at.live, flow.v_pu, np.inf).argmin()) if at.live.any() else None
        loading_pct = 100 * flow.i_a[self.rated] / network.branches.max_a[self.rated]
        highest = int(loading_pct.argmax()) if loading_pct.any() else None
        return Step(
            "", "", "isolate",
            v_min_pu=0.0 if lowest is None else float(flow.v_pu[lowest]),
            v_min_bus=None if lowest is None else network.buses.id[lowest],
            loading_pct=None if highest is None else float(loading_pct[highest]),
            loading_branch=None if highest is None else network.branches.id[self.rated[highest]],
            restored_kw=self._load_kw(at, restored),
            restored_customers=float(self.customers @ restored),
        )  # fmt: skip
