"""From a path of positions to the steps that a control room writes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from core.network.model import Network
from core.network.schema import FUSE
from core.outage.safeguards import REMOVALS, Safeguard, ids_of, tagged_devices
from core.powerflow.taps import taps_moved
from core.switching.order.readings import feeder_reading
from core.switching.order.steps import CHANGES, HOLDS, Stage, Step
from core.switching.order.tagging import SUPPLY_BACK, standing
from core.switching.sequencer.position import Position
from core.switching.sequencer.repairs import repairs_to_make
from core.switching.sequencer.simulator import Simulator
from core.switching.timetable.roster import Roster, Slot, Task, assigned
from core.switching.timetable.timetable import Timetable, site_of
from core.switching.writing.figures import Figures
from core.switching.writing.margins import marginal_notes, overload_cautions
from core.switching.writing.notes import both_ends, caution_for, fixed_outputs, note_for, why_urgent
from core.switching.writing.stages import stages_of
from core.switching.writing.tripped_units import to_confirm_off, to_disconnect
from core.text import joined, tr

#: Generators that reconnect together share one reading if their number times the buses is more.
MOST_OWN_READINGS = 5000


def write_steps(timetable: Timetable) -> tuple[Step, ...]:
    """Write the steps of a path, with its tags, and then the locks and permits for the work."""
    writer = Writer(timetable.sim, timetable.path)
    writer.follow(timetable, stages_of(timetable.sim, timetable.path))
    first = len(writer.steps)
    writer.secure()
    writer.schedule(first, timetable.roster)
    return tuple(writer.steps)


def write_return(
    sim: Simulator, path: list[Position], undoing: Sequence[Step], waits_for: Sequence[int]
) -> tuple[Timetable, tuple[Step, ...]]:
    """Write the steps of a way back, and return them with their timetable.

    The permits, locks and tags of the steps that it is `undoing` come off, with those of earlier
    orders. It ends at a hold for each device that it `waits_for`.
    """
    writer, on = Writer(sim, path), standing(sim.outage.safeguards, undoing)
    timetable = Timetable(sim, path, on)
    writer.begin_return(on, undoing)
    writer.follow(timetable, ["return"] * len(path))
    writer.wait_for(waits_for)
    return timetable, tuple(writer.steps)


def place_of(network: Network, step: Step) -> str:
    """Return the bus that a crew goes to."""
    if step.at_bus:
        return step.at_bus
    if step.table == "generators":
        return network.buses.id[network.generators.bus[network.generators.index[step.target]]]
    if step.table != "branches" and step.target in network.buses.index:
        return step.target
    return network.buses.id[network.branches.from_bus[network.branches.index[step.target]]]


class Writer:
    def __init__(self, sim: Simulator, path: list[Position]) -> None:
        self.sim, self.path = sim, path
        self.network, self.isolation = self.sim.network, self.sim.outage.isolation
        self.confirm_off = to_confirm_off(self.sim, self.path)
        self.steps: list[Step] = []
        self.slot = Slot(0.0)  # of the step that is being written
        self.earlier, index = self.sim.outage.safeguards, self.network.devices.index
        boundary, tagged = self.isolation.boundary, tagged_devices(self.network, self.earlier)
        to_tag = boundary & self.isolation.is_for_work
        if self.isolation.supply_lost:  # Those that separate it, and so are closed on the return.
            to_tag = boundary & ~sim.target.closed & (sim.outage.home.closed | path[0].state.closed)
        self.untagged: list[int] = np.flatnonzero(to_tag & ~tagged).tolist()
        inhibited = (each.id for each in self.earlier if each.kind == "tag" and each.remote)
        locked = ids_of(self.earlier, "lock")
        self.unlocked = [index[i] for i in inhibited if boundary[index[i]] and i not in locked]
        self.blown = self._blown(sim.outage.spent, ())
        self.is_return = False
        self.figures = Figures(sim)

    def follow(self, timetable: Timetable, stages: Sequence[Stage]) -> None:
        """Write each action of the path, with the holds before it and the tags after it."""
        self.slot, flags = timetable.slots[0], marginal_notes(self.sim, self.path)
        overloads = overload_cautions(self.sim, self.path)
        first = self.sim.urgent_steps
        for index in range(1, first + 1):
            self.slot = timetable.slots[index]
            self.act(index, "isolate")
        self._after_urgent_steps()
        for index, (before, at) in enumerate(pairwise(self.path[first:]), first + 1):
            note = tr("Go on only when the crew is there, so that nobody waits for its journey.")
            stage = stages[index]
            self._release(timetable, index)
            for device, self.slot in timetable.stand_bys[index]:
                self.on_device(before, "hold", device, stage, note, confirm="crew", remote=False)
            self._confirm_off(before, at, stage)
            self.slot = timetable.slots[index]
            self.act(index, stage)
            if overloads[index] and not (step := self.steps[-1]).breaks_limit:
                caution = joined([step.caution, overloads[index]])
                self.steps[-1] = replace(step, caution=caution, breaks_limit=True)
            if (taps := taps_moved(self.network, before.flow, at.flow)) or flags[index]:
                self.steps[-1] = replace(
                    self.steps[-1], taps=taps or None, marginal=flags[index] or None
                )
            self.slot = self.slot._replace(travel_minutes=0.0)
            self.tag(at)
        self._release(timetable, len(self.path))

    def _after_urgent_steps(self) -> None:
        """Generators that could keep the place live come next, and then the tags that are due."""
        at, network = self.sim.start, self.network
        self.slot = self.slot._replace(travel_minutes=0.0)
        note = tr("It could keep the place live. Open its own breaker, tripped or not.")
        for name in to_disconnect(self.sim, self.path[0]):
            self.add(at, "disconnect", name, "isolate", note)
        by_crew = self.isolation.urgent_devices | self.isolation.supply_lost
        by_crew &= ~network.devices.remote & ~at.state.closed
        for row in [row for row in self.untagged if by_crew[row]]:
            self.on_device(at, "tag", row, "isolate", self._why_open(row), remote=False)
            self.untagged.remove(row)
        self.tag(at)

    def schedule(self, first: int, after: Roster | None) -> Roster:
        """Give the steps from `first` on their minutes and crews. None of them is an operation."""
        steps, network = self.steps[first:], self.network
        tasks = []
        for step in steps:
            is_visit = step.action in ("lock", "tag")
            minutes = self.sim.options.manual_minutes * (is_visit and not step.remote)
            bus = "" if step.remote else place_of(network, step)
            tasks.append(Task(minutes, bus, step.device or step.target))
        roster = assigned(self.sim.outage.crews, tasks, after)
        timed = zip(steps, filter(None, roster.slots), strict=True)
        self.steps[first:] = [replace(step, **slot._asdict()) for step, slot in timed]
        return roster

    def act(self, index: int, stage: Stage) -> None:
        before, at = self.path[index - 1], self.path[index]
        if at.action == "resume":
            self._resume(before, at, stage)
            return
        note = note_for(self.sim, before, at, later := self.path[index + 1 :])
        if at.action == "close" and stage not in ("reenergise", "return"):
            note = joined([fixed_outputs(self.sim, before, at, later), note])
        if index <= self.sim.urgent_steps:
            note = joined([why_urgent(self.sim, at), note])
        if at.action in ("open", "close"):
            self._switch(at, stage, note)
        elif at.action == "dispatch":
            self._dispatch(at, at.row, stage, note, caution=caution_for(self.sim, at))
            if before.state.forming[at.row] and not at.state.forming[at.row]:
                self._end_island(at, stage)
        elif at.action in ("hold_tap", "release_tap"):
            ratio = float(at.state.held[self.network.regulator_branch == at.row][0]) or None
            name = self.network.branches.id[at.row]
            self.add(
                at, at.action, name, stage, note, caution=caution_for(self.sim, at), ratio=ratio
            )
        else:
            bus = self.network.buses.id[at.row]
            self.add(at, at.action, bus, stage, note, caution=caution_for(self.sim, at))

    def tag(self, at: Position) -> None:
        """A crew locks and tags a point of isolation as it opens it. Control inhibits remote ones.

        After a fault it does so once each is open, and for planned work once the section is dead.
        """
        remote = self.network.devices.remote
        if at.action == "open" and at.row in self.untagged and not remote[at.row]:
            self.on_device(at, "tag", at.row, "isolate", "", remote=False)
            self.untagged.remove(at.row)
        if self.sim.outage.planned and (
            (self.sim.live_buses(at) & self.isolation.out_buses).any()
            or (at.state.closed & self.isolation.boundary).any()
        ):
            return
        for row in [row for row in self.untagged if remote[row] and not at.state.closed[row]]:
            self.on_device(at, "tag", row, "isolate", self._why_open(row))
            self.untagged.remove(row)
            self.unlocked.append(row)

    def _why_open(self, row: int) -> str:
        """Return the note for the tag on a device that no step has opened."""
        if self.isolation.tripped[row] and self.network.devices.kind[row] == FUSE:
            note = tr("Has blown: confirm it, and do not replace it.")
        elif self.isolation.tripped[row]:
            note = tr("Has tripped: confirm that it is open, and block reclosing.")
        elif not self.sim.outage.start.closed[row]:
            note = tr("Already open: confirm that it is.")
        else:
            return ""
        return joined([note, both_ends(self.sim, row)])

    def secure(self) -> None:
        """Locks protect those who work in a zone, so they come after every customer is served.

        Each zone has its permit as soon as it is secured, and the one that is worth most is first.
        """
        if not self.isolation.is_for_work:
            return
        at, names = self.path[-1], self.network.devices.id
        zones, on = repairs_to_make(self.sim, at), {(g.kind, g.id) for g in self.earlier}
        for index, zone in enumerate(zones):
            later = {key for each in zones[index + 1 :] for key in each.needs} - {*zone.needs}
            for action, rows in (("lock", self.unlocked), ("tag", self.untagged)):
                for row in [row for row in rows if (action, names[row]) not in later]:
                    note = both_ends(self.sim, row) if action == "lock" else self._why_open(row)
                    self.on_device(at, action, row, "secure", note, remote=False)
                    rows.remove(row)
            note = tr("It could make the isolated zone live.")
            for kind, name in zone.needs:
                if kind not in ("tag", "lock") and (kind, name) not in on:
                    action = "lock_out" if kind == "exporter" else kind
                    self.guard(at, action, Safeguard(kind, name, kind == "infeed"), "secure", note)
                    on.add((kind, name))
            if ("permit", zone.name) not in on:
                note = tr("No work begins before this is confirmed.")
                self.add(at, "hold", zone.name, "secure", note, confirm="permit", remote=False)

    def begin_return(self, on: Sequence[Safeguard], done: Sequence[Step]) -> None:
        """A lost supply is confirmed back before all else."""
        at, self.is_return, self.blown = self.path[0], True, self._blown(on, done)
        if self.isolation.supply_lost or on:
            off = self.network.sources.bus[self.sim.target.source_on & ~at.state.source_on]
            note = tr("Go on only when it is steady.")
            for name in self.network.buses.ids(off):
                if name not in ids_of(on, "infeed") and not ids_of(on, "permit"):
                    self.add(at, "hold", name, "return", note, confirm=SUPPLY_BACK)

    def _blown(self, on: Sequence[Safeguard], done: Sequence[Step]) -> set[str]:
        """Return the fuses under these tags that no step has opened."""
        if not on:
            return set()
        devices, operated = self.network.devices, {s.device for s in done if s.action == "open"}
        operated.update(self.sim.outage.present.earlier_steps.opened)
        blown = (devices.kind == FUSE) & ~self.path[0].state.closed & devices.closed
        return {*devices.ids(blown)}.intersection(ids_of(on, "tag")) - operated

    def _release(self, timetable: Timetable, index: int) -> None:
        """Write what comes off before a position: the permit, then the locks, then the tags."""
        at, note = self.path[index - 1], tr("No lock or tag comes off before this is confirmed.")
        stage: Stage = "return" if self.is_return else "release"
        for each, self.slot in timetable.releases[index]:
            self.guard(at, REMOVALS[each.kind], each, stage, note if each.kind == "permit" else "")
        if self.is_return and index == 1:
            closing = self.sim.target.closed & ~at.state.closed
            for row in self.network.known_devices(self.sim.outage.present.unexplained).tolist():
                if closing[row]:
                    self.on_device(at, "hold", row, "return", "", confirm="may_close")

    def wait_for(self, devices: Sequence[int]) -> None:
        note = tr("Once that is recorded, Restore gives the rest of the way back.")
        for row in devices:
            is_unexplained = self.network.devices.id[row] in self.sim.outage.present.unexplained
            confirm = "may_close" if is_unexplained else "freed"
            self.on_device(self.path[-1], "hold", row, "return", note, confirm=confirm)

    def guard(self, at: Position, action: str, guard: Safeguard, stage: Stage, note: str) -> None:
        """Write the step or the hold that puts a safeguard on, or takes it off."""
        if guard.kind in ("tag", "lock"):
            row = self.network.devices.index[guard.id]
            self.on_device(at, action, row, stage, note, remote=guard.remote)
        elif action in HOLDS:
            self.add(at, "hold", guard.id, stage, note, confirm=action, remote=guard.remote)
        else:
            at_bus = guard.id if guard.kind == "exporter" else None
            self.add(at, action, guard.id, stage, note, remote=guard.remote, at_bus=at_bus)

    def _switch(self, at: Position, stage: Stage, note: str) -> None:
        devices = self.network.devices
        has_blown = self.isolation.tripped[at.row] or devices.id[at.row] in self.blown
        replaces = at.action == "close" and devices.kind[at.row] == FUSE and has_blown
        replaces = replaces and ("close", devices.id[at.row]) not in (
            (step.action, step.device) for step in self.steps
        )
        if replaces:
            note = joined([tr("Replace the blown fuse first."), note])
        details = {"remote": bool(devices.remote[at.row]), "replaces_fuse": bool(replaces)}
        self.on_device(
            at, at.action, at.row, stage, note, caution=caution_for(self.sim, at), **details
        )

    def _confirm_off(self, before: Position, at: Position, stage: Stage) -> None:
        generators = self.network.generators
        picked_up = (at.live & ~before.live)[self.sim.sites] & at.tripped & self.confirm_off
        for name in generators.ids(picked_up & (at.state.output_kva != 0)):
            note = tr("Has tripped: confirm that it is off before its bus is energised.")
            self.add(before, "dispatch", name, stage, note, p_kw=0.0, q_kvar=0.0)

    def _resume(self, before: Position, at: Position, stage: Stage) -> None:
        units, off = np.flatnonzero(before.tripped & ~at.tripped).tolist(), before.tripped.copy()
        gives = abs(self.sim.outage.running(at.state).output_kva[units].sum()) >= 1
        note = tr("Wait for this before the next step.") if gives else ""
        for unit in units[:-1]:
            off[unit], partly = False, at
            if len(units) * len(self.network.buses) <= MOST_OWN_READINGS:
                partly = replace(at, flow=self.sim.judge(at, off).flow)
            self._dispatch(partly, unit, stage, note, automatic=True)
        self._dispatch(
            at, units[-1], stage, note, automatic=True, caution=caution_for(self.sim, at)
        )

    def _end_island(self, at: Position, stage: Stage) -> None:
        name = self.network.generators.id[at.row]
        self.add(at, "disconnect", name, stage, tr("Open its own breaker."))
        note = tr("Nothing is closed onto the section before this is confirmed.")
        self.add(at, "hold", name, stage, note, confirm="dead")

    def _dispatch(self, at: Position, unit: int, stage: Stage, note: str, **more: Any) -> None:
        outage, generators = self.sim.outage, self.network.generators
        kva, forming = complex(outage.running(at.state).output_kva[unit]), at.state.forming[unit]
        is_own = at.state.output_kva[unit] == generators.present_kva[unit]
        more |= {"p_kw": kva.real, "q_kvar": kva.imag, "grid_forming": bool(forming)}
        more["follows"] = bool(is_own and kva != generators.present_kva[unit])
        self.add(at, "dispatch", self.network.generators.id[unit], stage, note, **more)

    def on_device(
        self, at: Position, action: str, row: int, stage: Stage, note: str, **more: Any
    ) -> None:
        network = self.network
        branch, bus = network.devices.branch[row], site_of(network, row)
        at_bus = None if network.buses.internal[bus] else network.buses.id[bus]
        more |= {"device": network.devices.id[row], "at_bus": at_bus}
        self.add(at, action, network.branches.id[branch], stage, note, **more)

    def add(
        self, at: Position, action: str, target: str, stage: Stage, note: str, **more: Any
    ) -> None:
        more |= {"action": action, "target": target, "stage": stage, "note": note}
        if action in CHANGES and at.before:
            more |= feeder_reading(self.network, at.flow, at.before.flow)
        more["breaks_limit"] = bool(at.breach and more.get("caution"))
        slot = Slot(self.slot.minute) if more.get("remote", True) else self.slot
        self.steps.append(Step(**self.figures.after(at) | slot._asdict() | more))
