"""What the operator reports or orders while a fault is being looked for."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu

from core.errors import ReconfigError
from core.location.clues import Clue
from core.network.infeeds import touching
from core.operations import locating, test_closes
from core.operations.field import Place, live_nodes, named_nodes
from core.text import tr
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.model.selection import Element
from reconfig_desktop.studies.restoration.current_dialog import CurrentDialog
from reconfig_desktop.studies.restoration.fault_tool import FaultTool, place_of
from reconfig_desktop.studies.restoration.picker import Picker
from reconfig_desktop.studies.restoration.search import FaultSearch

if TYPE_CHECKING:
    from core.location.moves import Move
    from core.location.sections import Section


class ClueTool(QObject):
    #: Carries the move, a test, whose order is to be made.
    test_wanted = Signal(object)

    def __init__(self, faults: FaultTool, search: FaultSearch) -> None:
        super().__init__(faults)
        self._faults, self._search, self._operations = faults, search, search.operations

    def learn(self, clue: Clue) -> None:
        self._faults.act(lambda room: locating.learn(room, clue, self._search.options))

    def withdraw(self, entry: int) -> None:
        self._faults.act(lambda room: locating.withdraw(room, entry, self._search.options))

    def read(self, name: str, has_flagged: bool) -> None:
        self.learn(Clue("seen" if has_flagged else "unseen", (name,)))

    def send(self, move: "Move") -> None:
        self._faults.act(partial(locating.send_patrol, move=move))

    def recall(self) -> None:
        self._faults.act(locating.recall_patrols)

    def send_to(self, section: "Section") -> None:
        from core.location.moves import Move

        self.send(Move("patrol", 0, section.chance, 0, *self._places(section)))

    def nothing_in(self, section: "Section", cables_tested: bool = False) -> None:
        self.learn(Clue("patrolled", (), *self._places(section), cables_tested=cables_tested))

    def found_in(self, section: "Section") -> None:
        others = (name for name in section.branches if name not in section.lines)
        self.found_among(section.buses, (*section.lines, *others))

    def found_among(self, buses: Sequence[str], branches: Sequence[str]) -> None:
        """The operator names the very place, since the permit is for the zone around it."""
        table = self._operations.room.network.buses
        named = (name for name in buses if not table.internal[table.index[name]])
        places = [*(Place("branch", i) for i in branches), *(Place("bus", i) for i in named)]
        details = tr(
            "Confirm this only on a crew's report or a test. It is logged, and the rest of the "
            "suspect area will be energised."
        )
        choices = {tr("It was found there"): lambda each: self._faults.confirm(place_of(each))}
        elements = [Element(*place) for place in places]
        Picker(self._faults.widget, tr("Where is the fault?"), details, elements, choices).open()

    def test_with(self, opens: Sequence[str]) -> None:
        try:
            move = test_closes.chosen_test(self._operations.situation, self._search.options, opens)
        except ReconfigError as error:
            self._operations.refused.emit(str(error))
        else:
            self.test_wanted.emit(move)

    # Without the diagram

    def ask_found(self) -> None:
        area = self._operations.situation.faults
        self.found_among(area.buses, area.branches)

    def ask_indicator(self) -> None:
        network = self._operations.room.network
        switches = network.devices.ids(network.devices.real)
        branches = (name for name in network.branches.id if name not in network.devices.index)
        choices: dict[str, Callable[[Element], object]] = {
            tr("Flagged"): lambda each: self.read(each.id, True),
            tr("Not flagged"): lambda each: self.read(each.id, False),
        }
        Picker(
            self._faults.widget,
            tr("Which indicator or relay was read?"),
            tr("It goes by its switch or its branch."),
            [*(Element("device", i) for i in switches), *(Element("branch", i) for i in branches)],
            choices,
        ).open()

    def ask_current(self) -> None:
        CurrentDialog(self._faults.widget, self.learn).open()

    def ask_test(self) -> None:
        devices = self._operations.room.network.devices
        Picker(
            self._faults.widget,
            tr("Which switch is opened for the test?"),
            tr("The test energises the suspect area up to that switch."),
            [Element("device", name) for name in devices.ids(self._dividers())],
            {tr("Make the test order"): lambda each: self.test_with([each.id])},
            {tr("Open none"): partial(self.test_with, ())},
        ).open()

    # On the diagram, and in the list of sections

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        if not (self._search.finding and hit.element):
            return
        network, place = self._operations.room.network, place_of(hit.element)
        name = place.id if hit.device is None else network.devices.id[hit.device]
        shown = name.replace("&", "&&")
        if place.kind == "branch" and self._is_on_tripped_feeder(place):
            menu.addAction(tr("Indicator {id}: flagged", id=shown), partial(self.read, name, True))
            text = tr("Indicator {id}: not flagged", id=shown)
            menu.addAction(text, partial(self.read, name, False))
        self.add_test_actions(menu, hit)
        if section := self._search.section_at(place):
            self.add_patrol_actions(menu, section)

    def add_test_actions(self, menu: QMenu, hit: Hit) -> None:
        if not self._search.finding or hit.device is None:
            return
        name = self._operations.room.network.devices.id[hit.device]
        if self._dividers()[hit.device]:
            text = tr("Test close with {id} open…", id=name.replace("&", "&&"))
            menu.addAction(text, partial(self.test_with, [name]))
        elif name in self._operations.room.current.tripped:
            menu.addAction(
                tr("Test close, with nothing opened first…"), partial(self.test_with, ())
            )

    def add_patrol_actions(self, menu: QMenu, section: "Section") -> None:
        menu.addAction(tr("Send a crew to this section"), partial(self.send_to, section))
        if self._operations.room.drill:
            return
        text = tr("A patrol found nothing in this section")
        menu.addAction(text, partial(self.nothing_in, section, False))
        if section.line_kind in ("cable", "mixed"):
            text = tr("Nothing found, and its cable has tested sound")
            menu.addAction(text, partial(self.nothing_in, section, True))

    def _is_on_tripped_feeder(self, place: Place) -> bool:
        if not (area := self._search.area):
            return False
        network = area.network
        row = network.branches.index[place.id]
        return bool(area.tripping.off[len(network.buses) + row])

    def _dividers(self) -> np.ndarray:
        """By device: it is closed, dead and free to move, on the feeder that has tripped."""
        situation, area = self._operations.situation, self._search.area
        network, state = situation.network, situation.state
        dead = ~live_nodes(network, state) & (area.tripping.off if area else False)
        return np.asarray(touching(network, dead) & state.closed & situation.movable)

    def _places(self, section: "Section") -> tuple[tuple[str, ...], tuple[str, ...]]:
        network = self._operations.room.network
        count = len(network.buses) + len(network.branches)
        return named_nodes(network, np.isin(np.arange(count), section.places))
