"""What to open, in large type, for as long as a reported danger is live."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Signal

from core.errors import ReconfigError
from core.operations import danger, records
from core.operations.incident import Incident
from core.operations.room import ControlRoom
from core.operations.situation import Situation
from core.switching.order.replay import applied, supplied
from core.switching.writing.wording import Line, instruction, location, operated_by
from core.text import joined, listing, number, tr
from reconfig_desktop.studies.restoration.fault_tool import FaultTool
from reconfig_desktop.studies.restoration.move_card import MoveCard
from reconfig_desktop.studies.restoration.search import FaultSearch


class DangerCard(MoveCard):
    """It shows any incident's danger, and waits for no plan. An order that is begun takes over."""

    #: An opening is recorded, so the plans must start from there.
    plans_wanted = Signal()

    def __init__(self, faults: FaultTool, search: FaultSearch) -> None:
        super().__init__("title")
        self._faults, self._search = faults, search
        self.line: Line | None = None  # the opening on show
        self.hide()

    def show_room(self) -> None:
        room, self.line = self._search.operations.room, None
        incidents = sorted(room.incidents, key=lambda each: each is not room.current)
        for own in (each for each in incidents if each.begun and each.event == "no_trip"):
            is_ordered = own is room.current and own.order and own.order.is_begun and not own.alarm
            if not is_ordered and self._show(room, own):
                self.show()
                return
        self.hide()

    def _show(self, room: ControlRoom, own: Incident) -> bool:
        situation, places = room.situation(own), listing((p.name for p in own.reports), 3)
        if not situation.danger:
            return False
        heading = tr("MAKE DEAD NOW: {places}", places=places)
        try:
            lines = danger.openings(situation, self._search.options)
        except ReconfigError as error:
            self.say(heading, "", str(error), role="danger")
            return True
        if not lines:
            return False
        line, network, words = lines[0], room.network, room.form.wording
        rest = joined((instruction(network, each, words) for each in lines[1:]), "; ")
        then = tr("It stays live until this is done too: {steps}.", steps=rest) if rest else ""
        where = location(network, line)
        details = joined([where and f"{where}.", _who_goes_off(situation, lines), then])
        self.line = line
        self.say(
            heading, instruction(network, line, words), details, operated_by(line.step), "danger"
        )

        def record(room: ControlRoom) -> None:
            danger.record_opening(room, line, self._search.options)

        answers = {tr("It is open") if line.step.device else tr("Done"): record}
        if name := line.step.device:
            answers[tr("It will not open")] = partial(records.mark_failed, name=name)
        self.offer({t: partial(self._act, own.number, a) for t, a in answers.items()}, "danger")
        return True

    def _act(self, number: int, action: Callable[[ControlRoom], object]) -> None:
        def for_incident(room: ControlRoom) -> None:
            room.select(number)
            action(room)

        if self._faults.act(for_incident):
            self.plans_wanted.emit()


def _who_goes_off(situation: Situation, lines: list[Line]) -> str:
    network, state = situation.network, situation.state
    for line in lines:
        state = applied(network, state, line.step)
    off = supplied(network, situation.state) & ~supplied(network, state)
    if count := np.nansum(network.buses.customers[off]):
        return tr("Customers who go off: {count}.", count=number(count))
    return tr("{load} kW go off.", load=number(np.maximum(network.buses.p_kw[off], 0).sum()))
