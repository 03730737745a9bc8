"""Write down the steps of a storm as they are taken, in the words of any other order."""

from dataclasses import replace

import numpy as np

from core.network.model import Flags
from core.network.schema import FUSE
from core.network.state import State
from core.outage.safeguards import REMOVALS, Safeguard
from core.powerflow.taps import taps_moved
from core.switching.order.steps import Stage
from core.switching.sequencer.position import Position
from core.switching.sequencer.simulator import Simulator
from core.switching.timetable.roster import Slot
from core.switching.writing.figures import Figures
from core.switching.writing.lasting import LastingStates
from core.switching.writing.margins import marginal_notes, overload_cautions
from core.switching.writing.notes import both_ends
from core.switching.writing.tripped_units import to_confirm_off
from core.switching.writing.writer import Writer
from core.text import joined, number, tr

#: The minute of a step, and the crew that takes it if it is by hand.
Signature = Slot


class _Figures(Figures):
    def keep_only(self, at: Position) -> None:
        """Each entry holds a flow, and a storm has thousands."""
        self._known = {key: found for key, found in self._known.items() if key[0] is at.flow}


class Journal(Writer):
    def __init__(self, sim: Simulator, aim: State) -> None:
        super().__init__(sim, [sim.start])
        self.figures: _Figures = _Figures(sim)
        devices = self.network.devices
        self.blown = {*devices.ids((devices.kind == FUSE) & aim.closed & ~sim.outage.start.closed)}
        self.blown -= {*sim.outage.present.earlier_steps.opened}
        boundary = np.zeros_like(self.isolation.boundary)
        self._unbounded, self._condition = replace(self.isolation, boundary=boundary), ""
        self._unexplained = {*self.network.known_devices(sim.outage.present.unexplained).tolist()}
        self._opened: set[int] = set()
        #: By branch: the most loading of a spur before the generators on it have reconnected.
        self.spur_loading = np.zeros(len(self.network.branches))
        self._may_overload: dict[int, bool] = {}
        self.lasting, self._has_picked_up = LastingStates(self.network), False
        #: For each state that stands until a return: how many steps lead to it, and its minute.
        self.peaks: list[tuple[int, float]] = []

    def note_lasting(self, at: Position, is_last: bool = False) -> None:
        """Take a state for the warnings, if it is the last or load has been picked up since one."""
        if self._has_picked_up or is_last:
            self.lasting.add(self.sim, at)
        if self._has_picked_up:
            self._has_picked_up = False
            self.peaks.append((len(self.steps), self.slot.minute))

    def write(
        self, own: list[Position], later: list[Position], stage: Stage, who: Signature
    ) -> None:
        """`own` is the position before an action, and then those of the action."""
        sim, self.slot, self.path = self.sim, who, own + later
        is_live = own[-1].flow is not own[0].flow
        flags = marginal_notes(sim, own) if is_live else [""] * len(own)
        overloads = self._overloads(own) if is_live else flags
        self.confirm_off = to_confirm_off(sim, own)
        self._watch_spurs(own[1], own[1].tripped & ~own[-1].tripped)
        if own[1].action == "close" and own[1].row in self._unexplained:
            self._unexplained.remove(own[1].row)
            self.on_device(own[0], "hold", own[1].row, stage, "", confirm="may_close")
        if own[1].action == "open":
            self._opened.add(own[1].row)
        if who.crew is None and own[1].is_switching and not self.network.devices.remote[own[1].row]:
            self._condition = joined([tr("By the generator's team."), self._condition])
        if stage == "return":
            self.note_lasting(own[0])
        self._has_picked_up |= stage == "restore" and bool((own[-1].live > own[0].live).any())
        for index, at in enumerate(own[1:], 1):
            self._confirm_off(own[index - 1], at, stage)
            self._act(index, stage)
            step = self.steps[-1]
            if self._condition:
                step, self._condition = replace(step, note=joined([self._condition, step.note])), ""
            if overloads[index] and not step.breaks_limit:
                caution = joined([step.caution, overloads[index]])
                step = replace(step, caution=caution, breaks_limit=True)
            taps = taps_moved(self.network, own[index - 1].flow, at.flow) if is_live else ""
            if taps or flags[index]:
                step = replace(step, taps=taps or None, marginal=flags[index] or None)
            self.steps[-1] = step
        self.figures.keep_only(own[-1])

    def _watch_spurs(self, at: Position, reconnecting: Flags) -> None:
        if at.flow and reconnecting.any():
            outage = self.sim.outage
            loading = at.flow.i_a / outage.rated.max_a * outage.waiting_spurs(reconnecting)
            self.spur_loading = np.fmax(self.spur_loading, loading)

    def _act(self, index: int, stage: Stage) -> None:
        """Only a step that isolates is described as being at a point of isolation."""
        sim, outage = self.sim, self.sim.outage
        if stage != "isolate":
            sim.outage = replace(outage, isolation=self._unbounded)
        self.act(index, stage)
        sim.outage = outage

    def wait_for_warming(self, minutes: float) -> None:
        self._condition = tr(
            "Not before the load that was picked up earlier has been on for {time} min.",
            time=number(minutes),
        )

    def _overloads(self, own: list[Position]) -> list[str]:
        """Damage seldom leaves less to carry the load than before, so that is asked first."""
        outage = self.sim.outage
        if id(outage) not in self._may_overload:
            is_wider = outage.limits.most_a > outage.limits_before.most_a * 1.001
            self._may_overload[id(outage)] = bool(np.any(is_wider))
        return (
            overload_cautions(self.sim, own) if self._may_overload[id(outage)] else [""] * len(own)
        )

    def stand_by(self, at: Position, device: int, stage: Stage, who: Signature) -> None:
        note = tr("Go on only when the crew is there, so that nobody waits for its journey.")
        self.slot = who
        self.on_device(at, "hold", device, stage, note, confirm="crew", remote=False)

    def put_on(self, at: Position, guard: Safeguard, stage: Stage, who: Signature) -> None:
        self.slot = who
        if guard.kind == "permit":
            self.guard(at, "permit", guard, stage, tr("No work begins before this is confirmed."))
        elif guard.kind in ("tag", "lock"):
            row = self.network.devices.index[guard.id]
            why = "" if row in self._opened else self._why_open(row)
            note = both_ends(self.sim, row) if guard.kind == "lock" else why
            self.guard(at, guard.kind, guard, stage, note)
        else:
            action = "lock_out" if guard.kind == "exporter" else guard.kind
            self.guard(at, action, guard, stage, tr("It could make the isolated zone live."))

    def take_off(self, at: Position, guard: Safeguard, who: Signature) -> None:
        self.slot, note = who, tr("No lock or tag comes off before this is confirmed.")
        self.guard(
            at, REMOVALS[guard.kind], guard, "return", note if guard.kind == "permit" else ""
        )
