"""An incident for the record: its log, its orders as they were carried out, and who was off."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np

from core.codec import encode_sparse
from core.network.model import Network
from core.operations import orders
from core.operations.field import off_supply
from core.operations.interruptions import Interruption, interruptions
from core.operations.log import KINDS, Entry, Log
from core.operations.reminders import earlier_work
from core.operations.room import ControlRoom
from core.operations.shift import Findings, cause_text, findings
from core.reliability_indices.options import SHORT_MINUTES, short_minutes_in
from core.reports.issued_order import issued_document
from core.reports.log import entry_text
from core.reports.order_document import OrderDocument, json_bytes
from core.reports.order_facts import has_customers
from core.reports.restoration import plan_notes
from core.reports.sheet import Heading, Sheet, Value
from core.restoration.result import Plan, RestorationResult
from core.text import as_typed, date_and_time, joined, listing, number, tr

BUSES_IN_A_CELL = 60


@dataclass(frozen=True, eq=False)
class IncidentReport:
    network: Network
    log: Log
    incident: int
    issued: datetime
    short_minutes: float = SHORT_MINUTES

    @classmethod
    def of(
        cls, room: ControlRoom, incident: int, short_minutes: float | None = None
    ) -> "IncidentReport":
        """Return an incident's report. By default the network's settings give `short_minutes`."""
        if short_minutes is None:
            short_minutes = short_minutes_in(room.network)
        return cls(room.network, room.log, incident, room.clock(), short_minutes)

    @property
    def title(self) -> str:
        return tr("Incident {number}", number=self.incident)

    @cached_property
    def entries(self) -> list[Entry]:
        return self.log.of(self.incident)

    @cached_property
    def interruptions(self) -> list[Interruption]:
        every = interruptions(self.network, self.log, self.issued)
        return [each for each in every if each.incident == self.incident]

    @cached_property
    def findings(self) -> Findings:
        return findings(self.log, self.incident)

    def sign_off_text(self) -> str:
        if not (signed := self.findings.signed):
            return tr("Not yet")
        text = tr("{name}, at {time}", name=signed.name, time=date_and_time(signed.time))
        if changed := listing(map(str, self.findings.changed)):
            return tr(
                "{what}. CHANGED since then, by entries {numbers}", what=text, numbers=changed
            )
        return text

    def is_short(self, interruption: Interruption) -> bool:
        """Say whether it has ended, and so soon that it is counted apart."""
        return interruption.end is not None and interruption.minutes < self.short_minutes

    def _customers(self, found: Iterable[Interruption]) -> float:
        buses, names = self.network.buses, {name for each in found for name in each.buses}
        return float(np.nansum(buses.customers[[buses.index[name] for name in names]]))

    def totals(self) -> dict[str, float]:
        """Return the totals. A customer who was off twice counts once among those interrupted."""
        found = self.interruptions
        sustained = [each for each in found if not self.is_short(each)]
        return {
            "customers_interrupted": self._customers(found),
            "customers_sustained": self._customers(sustained),
            "customers_short": self._customers(filter(self.is_short, found)),
            "sustained_customer_minutes": sum(each.customer_minutes for each in sustained),
            "customers_off": sum(each.customers for each in found if each.end is None),
            "customer_minutes": sum(each.customer_minutes for each in found),
            "energy_not_supplied_kwh": sum(each.energy_kwh for each in found),
        }

    def summary_sheet(self) -> Sheet:
        totals, times = self.totals(), [self.log.time_of(e.number) for e in self.entries]
        ends = [self.log.time_of(e.number) for e in self.entries if e.kind == "closed"]
        energy = tr("{value} kWh", value=number(totals["energy_not_supplied_kwh"]))
        rows = [
            (tr("Network"), self.network.name),
            (tr("Began"), date_and_time(min(times, default=self.issued))),
            (tr("Closed##incident"), date_and_time(ends[-1]) if ends else tr("Not yet")),
            (tr("Issued"), date_and_time(self.issued)),
        ]
        if has_customers(self.network):
            rows += [
                (tr("Customers interrupted"), number(totals["customers_interrupted"])),
                (tr("Customers still off"), number(totals["customers_off"])),
                (tr("Customer-minutes"), number(totals["customer_minutes"])),
            ]
        if has_customers(self.network) and any(map(self.is_short, self.interruptions)):
            time = as_typed(self.short_minutes)
            apart = {
                "customers_short": tr("Customers off for under {time} min", time=time),
                "customers_sustained": tr("Customers off for longer"),
                "sustained_customer_minutes": tr("Customer-minutes of the longer interruptions"),
            }
            rows += [(label, number(totals[key])) for key, label in apart.items()]
        rows.append((tr("Energy not supplied"), energy))
        rows += [
            (tr("Cause"), cause_text(self.findings.cause) or tr("Not recorded")),
            (tr("Failed equipment"), self.findings.equipment or tr("Not recorded")),
            (tr("Signed off"), self.sign_off_text()),
        ]
        return Sheet(tr("Summary"), [Heading(tr("Item")), Heading(tr("Value"))], rows)

    def log_sheet(self) -> Sheet:
        """Return the log as it was written, with no times corrected."""
        labels = tr("Time"), tr("Operator"), tr("Kind"), tr("What")
        rows = [
            (e.number, date_and_time(e.time), e.operator, tr(KINDS[e.kind]), entry_text(e))
            for e in self.entries
        ]
        return Sheet(tr("Log"), [Heading(tr("Entry"), 0), *map(Heading, labels)], rows)

    def carried_out(self) -> list[Entry]:
        """Return the steps and failures that stand, each at its corrected time."""
        return [
            replace(entry, time=self.log.time_of(entry.number))
            for entry in self.log.standing(self.incident)
            if entry.kind in ("step", "failed", "remote_failed", "position")
        ]

    def carried_out_sheet(self) -> Sheet:
        def instructed(entry: Entry) -> str:
            times = (date_and_time(self.log.time_of(number)) for number in entry.answers[:1])
            return joined([*times, entry.crew], ", ")

        labels = [tr("Instruction"), tr("Location"), tr("Outcome"), tr("Time"), tr("Operator")]
        labels.append(tr("Instructed"))
        rows = [
            (
                *(e.order, e.step, e.text, e.where, tr(KINDS[e.kind])),
                *(date_and_time(e.time), e.operator, instructed(e)),
            )
            for e in self.carried_out()
        ]
        headings = [Heading(tr("Order")), Heading(tr("Step"), 0), *map(Heading, labels)]
        return Sheet(tr("As carried out"), headings, rows)

    def outage_sheet(self) -> Sheet:
        counted = has_customers(self.network)
        headings = [
            Heading(tr("Group"), 0),
            *map(Heading, (tr("Off at"), tr("Back at"))),
            *(Heading(label, 0) for label in (tr("Time off (min)"), tr("Load (kW)"))),
            Heading(tr("Not supplied (kWh)"), 0),
            *[Heading(tr("Customers"), 0), Heading(tr("Customer-minutes"), 0)] * counted,
        ]
        rows: list[tuple[Value, ...]] = [
            (
                group,
                date_and_time(each.start),
                date_and_time(each.end) if each.end else tr("Still off"),
                *(each.minutes, each.load_kw, each.energy_kwh),
                *(each.customers, each.customer_minutes) * counted,
            )
            for group, each in enumerate(self.interruptions, 1)
        ]
        return Sheet(tr("Outage report"), headings, rows)

    def buses_sheet(self) -> Sheet:
        rows = [
            (group, ", ".join(each.buses[first : first + BUSES_IN_A_CELL]))
            for group, each in enumerate(self.interruptions, 1)
            for first in range(0, len(each.buses), BUSES_IN_A_CELL)
        ]
        return Sheet(tr("Who was off"), [Heading(tr("Group"), 0), Heading(tr("Buses"))], rows)

    def sheets(self) -> list[Sheet]:
        return [
            self.summary_sheet(),
            self.outage_sheet(),
            self.carried_out_sheet(),
            self.log_sheet(),
            self.buses_sheet(),
        ]

    def to_json(self) -> dict[str, Any]:
        signed = self.findings.signed
        spells = [
            vars(each)
            | {"buses": list(each.buses), "start": each.start.isoformat()}
            | {"end": each.end and each.end.isoformat(), "customer_minutes": each.customer_minutes}
            | {"short": self.is_short(each)}
            for each in self.interruptions
        ]
        return {
            "incident": self.incident,
            "network": self.network.name,
            "issued": self.issued.isoformat(),
            **self.totals(),
            "short_minutes": self.short_minutes,
            "cause": self.findings.cause or None,
            "equipment": self.findings.equipment or None,
            "signed_off": signed and {"name": signed.name, "time": signed.time.isoformat()},
            "changed_since_sign_off": list(self.findings.changed),
            "interruptions": spells,
            "carried_out": [encode_sparse(entry) for entry in self.carried_out()],
            "log": [encode_sparse(entry) for entry in self.entries],
        }

    def as_json(self) -> bytes:
        return json_bytes(self.to_json())


def who_is_off(room: ControlRoom, load_factor: float = 1.0) -> str:
    """Return in words who is off now, in the whole network."""
    buses, off = room.network.buses, off_supply(room.network, room.state)
    if has_customers(room.network):
        return tr("{count} customers off", count=number(np.nansum(buses.customers[off])))
    return tr("{load} kW off", load=number(load_factor * np.maximum(buses.p_kw[off], 0).sum()))


def warnings(room: ControlRoom, result: RestorationResult, plan: Plan) -> list[str]:
    """Return all that the operator acknowledges, and that the printed order lists."""
    order = room.current.order
    read = order.acknowledged.get(plan) if order else None
    alarms = (text for text in room.disputed.values() if read and text not in read)
    return [*(read or (*plan.order.warnings, *_notes(room, result, plan))), *alarms]


def _notes(room: ControlRoom, result: RestorationResult, plan: Plan) -> list[str]:
    own = [] if room.current.storm and room.current.is_busy else plan_notes(result, plan)
    return [*earlier_work(room, result), *own, *result.notes]


def order_document(room: ControlRoom) -> OrderDocument:
    """Return the order in hand, with its ticks and with what was done before it."""
    order = orders.current_order(room)
    carried_out = IncidentReport.of(room, room.current.number).carried_out()
    before = [entry for entry in carried_out if entry.number not in order.done.values()]
    return issued_document(room, warnings(room, order.result, order.plan), before)
