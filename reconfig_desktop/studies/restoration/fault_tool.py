"""What the operator reports on the diagram: faults, failed switches and their positions."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from core.operations import intake, records
from core.operations.field import Place
from core.operations.room import ControlRoom
from core.text import tr
from reconfig_desktop.model.operations import Operations
from reconfig_desktop.model.selection import Element
from reconfig_desktop.studies.restoration.requests import ask_if_found
from reconfig_desktop.widgets.dialogs import prompt

Action = Callable[[], object]


class FaultTool(QObject):
    """`leaving` runs an action that ends the order in hand, if the operator agrees."""

    reported = Signal()

    def __init__(
        self, operations: Operations, parent: QWidget, leaving: Callable[[Action], None]
    ) -> None:
        super().__init__(parent)
        self._operations, self._parent, self._leaving = operations, parent, leaving

    def toggle(self, element: Element) -> None:
        own, place = self._operations.room.current, _place(element)
        here = partial(self._act, lambda room: room.place_faults([place]))
        if intake.is_suspect(self._operations.room, place):
            ask_if_found(self._parent, place, here)
        elif place in own.reports:
            self.clear([place])
        elif not own.begun:
            here()
        else:
            apart = partial(self._act, partial(intake.place_apart, place=place))
            choices: dict[str, Action] = {tr("Open a new incident"): apart}
            details = tr("A new incident has its own order, log and return.")
            if not (own.planned or own.unconfirmed):
                choices[tr("Add it to this incident")] = here
                details += " " + tr(
                    "Added to this one, it ends the order in hand, and one order covers both."
                )
            prompt(self._parent, tr("A fault on {place}?", place=place.name), details, choices)

    def clear(self, places: Sequence[Place] | None = None) -> None:
        """Those, or all."""
        self._leaving(partial(self._act, partial(intake.clear, places=places)))

    def set_planned(self, planned: bool) -> None:
        self._act(lambda room: room.set_planned(planned))

    def add_fault_actions(self, menu: QMenu, element: Element | None) -> None:
        reports = self._operations.room.current.reports
        if element:
            text = tr("Clear this fault") if element in reports else tr("Place a fault here")
            if intake.is_suspect(self._operations.room, _place(element)):
                text = tr("The fault was found here…")
            menu.addAction(text, partial(self.toggle, element))
        menu.addAction(tr("Clear all faults"), lambda: self.clear()).setEnabled(bool(reports))

    def add_switch_actions(self, menu: QMenu, device: int) -> None:
        situation = self._operations.situation
        name, closed = situation.network.devices.id[device], bool(situation.state.closed[device])

        def add(text: str, action: Callable[[ControlRoom], object], enabled: bool = True) -> None:
            menu.addAction(text, partial(self._act, action)).setEnabled(enabled)

        if name in situation.failed:
            add(tr("Mark as repaired"), lambda room: records.mark_repaired(room, name))
        else:
            text = (
                tr("Mark as failed, stuck closed") if closed else tr("Mark as failed, stuck open")
            )
            add(text, lambda room: records.mark_failed(room, name))
        text = tr("Record that it is now open") if closed else tr("Record that it is now closed")
        is_free = closed or not situation.under_tags[device]
        add(text, lambda room: records.record_position(room, name, not closed), is_free)
        if name in situation.unexplained:
            add(tr("May be closed again"), lambda room: records.allow_closing(room, [name]))

    def _act(self, action: Callable[[ControlRoom], object]) -> None:
        if self._operations.act(partial(intake.report, action=action)):
            self.reported.emit()


def _place(element: Element) -> Place:
    return Place("bus" if element.kind == "bus" else "branch", element.id)
