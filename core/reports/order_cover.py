"""What a switching order is for, and what its cover and annexes say of that."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from core.network.faults import Faults, Isolation
from core.network.model import Network
from core.network.profiles import shown, time_of_day
from core.network.state import State
from core.operations.field import as_places
from core.outage.options import SwitchingOptions
from core.outage.outage import Outage
from core.powerflow.result import Flow
from core.reports.order import Ticks, awaited
from core.reports.order_cells import Cells, Progress, label_of
from core.reports.order_facts import (
    customers_text,
    head_currents,
    supply_after,
    whereabouts,
)
from core.reports.sheet import Heading, Sheet
from core.reports.windows import times_rows
from core.switching.form.template import FIELDS, USUAL, Template
from core.switching.order.danger import Rank, rank_of
from core.switching.order.steps import Order
from core.switching.timetable.job import Job, order_times
from core.switching.writing.warnings import whole_list
from core.switching.writing.wording import lines
from core.text import date_and_time, listing, number, tr

#: A longer list goes to an annex. The points of isolation define the zone, so they never do.
MOST_LISTED = 16
_LISTS = ("substation", "feeder", "tested", "place", "buses_out", "branches_out")
_LISTS_OF_STATE = ("now_open", "now_closed", "head_current")
NAMES_IN_A_CELL, MOST_ON_PAPER = 60, 240


class Field(NamedTuple):
    """A field of the header. With no `value` it is filled in by hand."""

    key: str
    label: str
    value: str


def _now() -> datetime:
    return datetime.now().astimezone()


@dataclass(frozen=True, eq=False)
class OrderCover:
    """An order with all that its cover needs. A planning study gives only the first four fields."""

    outage: Outage
    target: State
    order: Order
    options: SwitchingOptions
    faults: Faults = field(default_factory=Faults)
    purpose: str = ""  # for an order without faults, such as "Reduce losses by 63 kW"
    figures: Sequence[tuple[str, str]] = ()  # the study's own: label and value, with its unit
    notes: Sequence[str] = ()  # warnings besides the order's
    lists: Sequence[Sheet] = ()  # follow the steps
    details: Mapping[str, Any] = field(default_factory=dict)  # more keys for the JSON file
    flow: Flow | None = None  # of the target
    done: Ticks = field(default_factory=dict)
    reference: str = ""  # the control room's own number for it
    issued: datetime = field(default_factory=_now)
    tested: Faults = field(default_factory=Faults)  # the suspect places that a test energises
    form: Template = USUAL
    progress: Progress = field(default_factory=Progress)
    incident: int | None = None
    fault_time: datetime | None = None
    supersedes: str = ""
    start: datetime | None = None  # of planned work
    signed: Mapping[str, str] = field(default_factory=dict)  # names, by key of `SIGNATURES`
    abridged: Sequence[Sheet] = ()  # on paper, each replaces the one of `lists` with its title
    to_notify: Callable[[], Sheet] | None = None
    crew_names: Mapping[int, str] = field(default_factory=dict)  # by the numbers in its steps

    @property
    def network(self) -> Network:
        return self.outage.network

    @property
    def number(self) -> str:
        return self.reference or self.form.numbering.unlogged(self.issued)

    @property
    def title(self) -> str:
        return self.form.title or tr("Switching order")

    @property
    def is_emergency(self) -> bool:
        is_for_fault = bool(self.faults or self.faults.unconfirmed or self.tested)
        return is_for_fault and not self.outage.planned

    @property
    def has_permit(self) -> bool:
        return bool(self.faults) and self.outage.isolation.is_for_work

    @property
    def kind(self) -> str:
        if self.outage.present.network.is_drill:
            return tr("DRILL: NOT FOR SWITCHING")
        if self.outage.present.as_built:
            return tr("NOT FOR SWITCHING")
        if self.tested:
            return tr("Test close")
        return tr("Emergency") if self.is_emergency else tr("Planned")

    @property
    def warnings(self) -> list[str]:
        """Return the warnings, with the most dangerous first."""
        return sorted([*self.order.warnings, *self.notes], key=rank_of)

    @property
    def data(self) -> str:
        """Return where its loads and positions come from, and how old those were at its issue."""
        if not (measured := self.network.measured):
            return tr("No measurements: the loads are those of the network's data.")
        from core.reports.measurements import data_age

        return data_age(measured, self.issued)

    def header(self) -> list[Field]:
        """Return what the order is for and the state that it assumes, as the form has them."""
        fields = []
        for item in self.form.whole_header:
            key, names = item.show, self._facts.get(item.show)
            label = item.label or self._labels.get(key) or label_of(item, FIELDS)
            if key not in FIELDS:
                fields.append(Field(key, label, item.text))
            elif names and key in self._annexed:
                count, first = number(len(names)), ", ".join(names[: MOST_LISTED // 4])
                text = tr("{names}… ({count} in all: see the annex)", names=first, count=count)
                fields.append(Field(key, label, text))
            elif names:
                fields.append(
                    Field(key, label, ("; " if key == "head_current" else ", ").join(names))
                )
        return fields

    def situation(self) -> list[tuple[str, str]]:
        return [(each.label, each.value) for each in self.header()]

    @cached_property
    def _annexed(self) -> list[str]:
        return [key for key in (*_LISTS, *_LISTS_OF_STATE) if len(self._facts[key]) > MOST_LISTED]

    @cached_property
    def _labels(self) -> dict[str, str]:
        """Return the labels that depend on the kind of order."""
        place = tr("Faults") if self.is_emergency else tr("Work on")
        for applies, label in (
            (self.faults.unconfirmed, tr("Suspect area")),
            (self.faults.supply_lost, tr("Supply lost at")),
            (self.faults.no_trip, tr("Danger, with no trip")),
            (self.tested, tr("Suspect, and not tested")),
        ):
            place = label if applies else place
        return {
            "place": place,
            "isolation": "" if self.isolation.is_for_work else tr("To stay open"),
            "planned_for": tr("Checked for") if self.is_emergency else "",
        }

    @property
    def isolation(self) -> Isolation:
        """Return the isolation to print.

        A test takes nothing out, and isolates nothing for work.
        """
        own = self.outage.isolation
        return Isolation.none(self.network, own.was_live) if self.tested else own

    @cached_property
    def _facts(self) -> dict[str, list[str]]:
        """Return the values of each key of `FIELDS`.

        A field that does not apply has none, and one that is not known has a blank.
        """
        network, isolation, outage = self.network, self.isolation, self.outage
        branches, devices, out = network.branches, network.devices, isolation.out_buses
        alone = isolation.out_branches & ~out[branches.from_bus] & ~out[branches.to_bus]
        places = np.r_[self.faults.nodes(network), self.tested.nodes(network)].astype(np.int64)
        where = whereabouts(outage, self.order, places)
        currents = head_currents(outage, self.order, self.flow or outage.flow(self.target))
        fault_time = date_and_time(self.fault_time) if self.fault_time else ""
        return {
            "network": [network.name],
            "substation": where.substations,
            "feeder": where.feeders,
            "voltage": where.voltages,
            "incident": [str(self.incident or "")] * bool(self.incident or self.is_emergency),
            "fault_time": [fault_time] * self.is_emergency,
            "supersedes": [self.supersedes] * bool(self.supersedes),
            "planned_for": self._span(),
            "purpose": [self.purpose] * bool(self.purpose),
            "tested": _names(self.tested),
            "place": _names(self.faults),
            "tripped": tripped_names(network, isolation),
            "isolation": devices.ids(
                isolation.boundary & (isolation.is_for_work | ~self.target.closed)
            ),
            "reclose": list(self.order.reclose_blocked),
            "head_current": [
                tr("feeder {id}: {value} A", value=number(i_a), id=name)
                for name, i_a in currents.items()
            ],
            "buses_out": list(network.buses.named(out)),
            "branches_out": branches.ids(alone),
            "now_open": devices.ids(devices.closed & ~outage.start.closed),
            "now_closed": devices.ids(~devices.closed & outage.start.closed),
            "locked": list(dict.fromkeys((*self.options.lock, *outage.present.fixed))),
            "data": [self.data],
        }

    def _span(self) -> list[str]:
        """Return the time that the order is for. Planned work runs to the end of its return."""
        horizon, job = self.outage.horizon, self._job
        ends = [horizon.period.time(edge) for edge in (0, horizon.count)] if horizon else []
        if self.outage.planned:
            ends = [job.moment(minute, self.start).time or "" for minute in (0, job.end_minute)]
        if not any(ends):
            return []
        return [tr("{first} to {last}", first=shown(ends[0]), last=shown(ends[1]))]

    @cached_property
    def _job(self) -> Job:
        return Job(self.outage, self.order, self.options.repair_hours)

    def cover(self) -> list[tuple[str, str]]:
        """Return who is back and who stays off once the steps are done."""
        back, off, in_customers = supply_after(self.outage, self.target, self.order)
        stays = tr("Off until the repair")
        for applies, label in (
            (not self.faults, tr("Off afterwards")),
            (self.outage.planned, tr("Off during the work")),
            (self.faults.supply_lost, tr("Off until the supply is back")),
            (self.tested, tr("Still off if the test holds")),
        ):
            stays = label if applies else stays
        label = tr("Back if the test holds") if self.tested else tr("Back on supply")
        figures = [
            (name, customers_text(value) if in_customers else tr("{value} kW", value=number(value)))
            for name, value in ((label, back), (stays, off))
        ]
        return figures if self.is_emergency or back else figures[1:]

    def timetable(self) -> list[tuple[str, str]]:
        if not (self.outage.planned and self.order.steps):
            return []
        return times_rows(order_times(self.outage, self.order, self._job.work_hours, self.start))

    @cached_property
    def cells(self) -> Cells:
        job, planned = self._job, lines(self.order) if self.outage.planned else []
        times = (job.moment(job.minute_of(line.step), self.start).time for line in planned)
        due = {at: time_of_day(time) for at, time in enumerate(times) if time}
        return Cells(
            self.network,
            self.form,
            self.done,
            self.progress,
            due,
            awaited(self.order),
            self.crew_names,
        )

    def annexes(self, on_paper: bool = False) -> list[Sheet]:
        """Return the study's lists, and what is too long for the header or a warning.

        Paper has no room for all of a very long list.
        """
        long = [(e.label, self._facts[e.key]) for e in self.header() if e.key in self._annexed]
        long += [(text, whole_list(text)) for text in self.warnings if rank_of(text) < Rank.SUPPLY]
        rows = []
        for label, names in (each for each in long if each[1]):
            parts = range(0, len(names), NAMES_IN_A_CELL)
            texts = [", ".join(names[first : first + NAMES_IN_A_CELL]) for first in parts]
            if on_paper:
                texts = [listing(names, MOST_ON_PAPER)]
            rows += [(label, text) for text in texts]
        short = {sheet.title: sheet for sheet in self.abridged if on_paper}
        lists = (short.get(sheet.title, sheet) for sheet in self.lists)
        whole = Sheet(tr("Long lists"), [Heading(tr("Item")), Heading(tr("Value"))], rows)
        told = [self.to_notify()] if self.to_notify else []
        return [sheet for sheet in (*lists, *told, whole) if sheet.rows]


def _names(area: Faults) -> list[str]:
    """Return the names of an area's places. Its lines come first, since crews know it by them."""
    return [place.name for place in sorted(as_places(area), key=lambda place: place.kind == "bus")]


def tripped_names(network: Network, isolation: Isolation) -> list[str]:
    buses = network.buses.ids(network.sources.bus[isolation.tripped_sources])
    return network.devices.ids(isolation.tripped) + [tr("the source at {id}", id=i) for i in buses]
