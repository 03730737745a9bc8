"""The dialog in which a change gets its details, while its sentence and its price follow."""

import math
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from core.errors import InputError, must_be
from core.reports.variants import price_text
from core.text import as_typed, from_typed, mark, tr
from core.variants.changes import TIE_SWITCHES, Change, NewTie, Reconductor, Work
from core.variants.conductors import catalogue_of
from reconfig_desktop.canvas.picking import SWITCH_TITLES
from reconfig_desktop.studies.shift.question import Question
from reconfig_desktop.studies.variants.shelf import Shelf

TITLES = {
    "tie": mark("New tie"),
    "conductor": mark("Reconductor"),
    "remote": mark("Remote switch"),
    "edits": mark("Edits to the tables"),
}


class ChangeDialog(Question):
    """It puts the change in the place `at` of the variant in hand, or else after its others."""

    def __init__(
        self, parent: QWidget, shelf: Shelf, change: Change, at: int | None = None
    ) -> None:
        conductor, length, switch = QComboBox(), QLineEdit(), QComboBox()
        remote, price = QCheckBox(tr("With remote control")), QLineEdit()
        fields: dict[str, QWidget] = {}
        if isinstance(change, NewTie | Reconductor):
            fields[tr("Conductor")] = conductor
            _offer_conductors(conductor, shelf, change)
        if isinstance(change, NewTie):
            fields |= {tr("Length (km)"): length, tr("Switch"): switch, "": remote}
            length.setText("" if change.length_km is None else as_typed(change.length_km))
            length.setPlaceholderText(tr("A straight line on the map"))
            for kind in TIE_SWITCHES:
                switch.addItem(tr(SWITCH_TITLES[kind]), kind)
            switch.setCurrentIndex(max(switch.findData(change.switch), 0))
            remote.setChecked(change.remote)
        fields[tr("Your own price ($)")] = price
        price.setText("" if change.price is None else as_typed(change.price))
        verb = tr("Add") if at is None else tr("Change##verb")
        super().__init__(parent, tr(TITLES[change.kind]), "", fields, verb, self._keep)
        self.conductor, self.length, self.switch = conductor, length, switch
        self.remote, self.price = remote, price
        self._shelf, self._given, self._at = shelf, change, len(shelf.changes) if at is None else at
        for signal in (
            conductor.currentIndexChanged,
            switch.currentIndexChanged,
            remote.toggled,
            length.textEdited,
        ):
            signal.connect(self._preview)
        self._preview()

    def _change(self) -> Change:
        values: dict[str, Any] = {"price": _typed(self.price)}
        if isinstance(self._given, NewTie | Reconductor):
            values["conductor"] = self.conductor.currentData() or ""
        if isinstance(self._given, NewTie):
            values |= {"length_km": _typed(self.length), "switch": self.switch.currentData()}
            values["remote"] = self.remote.isChecked()
        return replace(self._given, **values)

    def _work(self, change: Change) -> Work:
        built, causes = self._shelf.fitting((*self._shelf.changes[: self._at], change))
        if self._at in causes:
            raise InputError(causes[self._at])
        return built.works[-1]

    def _preview(self) -> None:
        try:
            work = self._work(replace(self._change(), price=None))
        except InputError as error:
            self.price.setPlaceholderText("")
            self.say(str(error), "notice")
        else:
            self.price.setPlaceholderText(price_text(work.price, work.price_assumed))
            self.say(work.sentence, "info")

    def _keep(self) -> str:
        try:
            self._work(change := self._change())
        except InputError as error:
            return str(error)
        changes = self._shelf.changes
        self._shelf.set_changes((*changes[: self._at], change, *changes[self._at + 1 :]))
        return ""


def _offer_conductors(box: QComboBox, shelf: Shelf, change: NewTie | Reconductor) -> None:
    """A route starts with the largest conductor, and a tie with that of the lines at its ends."""
    network, catalogue = shelf.network, catalogue_of(shelf.network)
    bus = network.buses.index.get(change.from_bus)
    if isinstance(change, NewTie):
        box.addItem(tr("As the larger line at its ends"), "")
    elif rows := [
        network.branches.index[b] for b in change.branches if b in network.branches.index
    ]:
        bus = network.branches.from_bus[rows[0]]
    for each in catalogue.at(math.nan if bus is None else network.buses.kv[bus]):
        box.addItem(each.label, each.id)
    if change.conductor and box.findData(change.conductor) < 0:
        box.addItem(change.conductor, change.conductor)
    at = box.findData(change.conductor)
    box.setCurrentIndex(at if at >= 0 else box.count() - 1)
    box.setMaxVisibleItems(20)


def _typed(field: QLineEdit) -> float | None:
    if not (text := field.text().strip()):
        return None
    try:
        return float(from_typed(text))
    except ValueError:
        raise InputError(must_be(field.accessibleName(), tr("a number"), text)) from None
