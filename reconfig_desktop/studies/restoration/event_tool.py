"""How an incident begins when no fault is placed: a trip, a call, a danger or a lost supply."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu

from core.errors import InputError
from core.location.clues import Clue
from core.network.faults import Faults
from core.network.lost_supply import lost_sources
from core.network.model import Flags, Network
from core.operations import intake, locating, trips
from core.operations.field import Place, as_faults, live_nodes
from core.operations.room import ControlRoom
from core.switching.order.replay import supplied
from core.text import tr
from reconfig_desktop.canvas.feeders import feeders_of
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.model.selection import Element
from reconfig_desktop.studies.restoration.fault_tool import FaultTool, place_of
from reconfig_desktop.studies.restoration.picker import Picker
from reconfig_desktop.studies.restoration.search import FaultSearch
from reconfig_desktop.widgets.dialogs import prompt


class EventTool(QObject):
    #: What was reported needs plans at once.
    plans_wanted = Signal()
    #: A trip or a call has given a suspect area.
    area_opened = Signal()

    def __init__(self, faults: FaultTool, search: FaultSearch) -> None:
        super().__init__(faults)
        self._faults, self._search, self._operations = faults, search, search.operations

    @property
    def _network(self) -> Network:
        return self._operations.room.network

    def trip(self, name: str) -> None:
        if self._faults.act(lambda room: trips.report_trip(room, [name], self._search.options)):
            self.area_opened.emit()

    def call(self, bus: str) -> None:
        if self._faults.act(lambda room: trips.report_calls(room, [bus], self._search.options)):
            self.area_opened.emit()

    def make_dead(self, place: Place) -> None:
        faults = as_faults([place])
        self._open(Faults(faults.buses, faults.branches, no_trip=True))

    def fallen_conductor(self, place: Place) -> None:
        """In the suspect area it is a clue. Anywhere else it is a danger of its own."""
        if self._search.section_at(place) and not self._is_live(place):
            near = as_faults([place])
            self._search_learns(Clue("wire_down", (), near.buses, near.branches))
        else:
            self.make_dead(place)

    def lose_supply(self, bus: str) -> None:
        self._open(Faults((bus,), supply_lost=True))

    def regain_supply(self) -> None:
        def clear() -> None:
            if self._faults.act(intake.clear):
                self.plans_wanted.emit()

        self._faults.leaving(clear, unless_switched=True)

    def record_open(self, name: str) -> None:
        """A breaker that is found open with customers beyond it has usually tripped."""
        network, state = self._network, self._operations.present.state
        row, situation = network.devices.index[name], self._operations.situation
        cut = supplied(network, state) & ~supplied(network, state.changed("closed", row, False))
        has_customers = ((network.buses.p_kw > 0) | (network.buses.customers > 0))[cut].any()
        record = partial(self._faults.record, name, False)
        if not (has_customers and self._may_trip()[row]) or situation.danger:
            record()
            return
        details = tr(
            "If it has, its customers count as off from now, and nothing beyond it is energised "
            "until the fault is narrowed down."
        )
        choices: dict[str, Callable[[], object]] = {
            tr("It has tripped"): partial(self.trip, name),
            tr("It was opened on purpose"): record,
        }
        prompt(self._faults.widget, tr("Has {id} tripped?", id=name), details, choices)

    # Without the diagram

    def ask_trip(self) -> None:
        self._pick(
            tr("Which device has tripped?"),
            tr("A breaker or recloser that has locked out, or a fuse that has blown."),
            [Element("device", name) for name in self._network.devices.ids(self._may_trip())],
            {tr("It has tripped"): lambda each: self.trip(each.id)},
        )

    def ask_call(self) -> None:
        buses = self._network.buses
        self._pick(
            tr("Where does a customer report no supply?"),
            tr("The device that has tripped is inferred from the calls."),
            [Element("bus", name) for name in buses.ids(~buses.internal)],
            {tr("Log the call"): lambda each: self.call(each.id)},
        )

    def ask_danger(self) -> None:
        self._pick(
            tr("What must be made dead?"),
            tr("For a fallen conductor, a fire or any other danger that has tripped nothing."),
            every_place(self._network),
            {tr("Make dead now"): lambda each: self.make_dead(place_of(each))},
        )

    def ask_fallen_conductor(self) -> None:
        Picker(
            self._faults.widget,
            tr("Where is the conductor down?"),
            tr(
                "In the suspect area, it rules out any test close. Anywhere else it opens an "
                "incident of its own, to make that line dead."
            ),
            every_place(self._network),
            {tr("It is down there"): lambda each: self.fallen_conductor(place_of(each))},
            {tr("Place not known"): partial(self._search_learns, Clue("wire_down"))},
        ).open()

    def ask_lost_supply(self) -> None:
        network = self._network
        self._pick(
            tr("Which source has lost its supply?"),
            tr("The loss of a substation or an infeed. Nothing is damaged, so there is no permit."),
            [
                Element("bus", name)
                for name in dict.fromkeys(network.buses.ids(network.sources.bus))
            ],
            {tr("The supply is lost"): lambda each: self.lose_supply(each.id)},
        )

    # On the diagram

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        if not hit.element:
            return
        place, own = place_of(hit.element), self._operations.room.current
        if hit.device is not None and self._may_trip()[hit.device]:
            name = self._network.devices.id[hit.device]
            text = tr("It has tripped: {id}", id=name.replace("&", "&&"))
            menu.addAction(text, partial(self.trip, name))
        if place.kind == "bus":
            menu.addAction(tr("A customer reports no supply"), partial(self.call, place.id))
        if self._is_live(place):
            menu.addAction(tr("Make dead now"), partial(self.make_dead, place))
        else:
            menu.addAction(tr("A conductor is down here"), partial(self.fallen_conductor, place))
        if place.kind == "bus" and (sources := self._sources_at(place.id)):
            if lost := self._incident_without(sources):
                menu.addAction(tr("The supply is back"), partial(self._regain_for, lost))
            elif not (own.event == "supply_lost" and place in own.reports):
                menu.addAction(tr("The supply is lost"), partial(self.lose_supply, place.id))

    def _regain_for(self, number: int) -> None:
        if self._operations.act(lambda room: room.select(number)):
            self.regain_supply()

    def _incident_without(self, sources: set[Place]) -> int | None:
        lost = (each for each in self._operations.room.incidents if each.event == "supply_lost")
        return next((each.number for each in lost if sources & each.reports.keys()), None)

    def _sources_at(self, bus: str) -> set[Place]:
        network = self._network
        with suppress(InputError):  # It is neither a source's bus nor a substation's.
            rows = network.sources.bus[lost_sources(network, [bus])]
            return {Place("bus", name) for name in network.buses.ids(rows)}
        return set()

    def _may_trip(self) -> Flags:
        """By device. Where the data name no breaker, a switch at a busbar is taken for one."""
        network, room = self._network, self._operations.room
        devices, branches, busbar = network.devices, network.branches, feeders_of(network).busbar
        at_busbar = (busbar[branches.from_bus] | busbar[branches.to_bus])[devices.branch]
        guessed = (i for i in room.incidents if i.finding and i.finding.is_inferred)
        in_doubt = [*room.unexplained, *(name for each in guessed for name in each.tripped)]
        is_closed = self._operations.present.state.closed | self._operations.situation.mask(
            in_doubt
        )
        return np.asarray(devices.real & (devices.protective | at_busbar) & is_closed)

    def _is_live(self, place: Place) -> bool:
        """In the field, whatever a fault that is only studied has tripped."""
        network, state = self._network, self._operations.present.state
        return bool(live_nodes(network, state)[as_faults([place]).nodes(network)].any())

    def _search_learns(self, clue: Clue) -> None:
        self._faults.act(lambda room: locating.learn(room, clue, self._search.options))

    def _open(self, faults: Faults) -> None:
        def open_event(room: ControlRoom) -> None:
            intake.open_event(room, faults)

        if self._faults.act(open_event) and not self._operations.room.current.order:
            self.plans_wanted.emit()

    def _pick(
        self,
        question: str,
        details: str,
        elements: list[Element],
        choices: dict[str, Callable[[Element], object]],
    ) -> None:
        Picker(self._faults.widget, question, details, elements, choices).open()


def every_place(network: Network) -> list[Element]:
    buses = network.buses.ids(~network.buses.internal)
    return [
        *(Element("branch", i) for i in network.branches.id),
        *(Element("bus", i) for i in buses),
    ]
