"""A switching order as a document, whichever study made it, and its files other than PDF."""

import json
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from core.reports.geojson import More, state_geojson
from core.reports.geopackage import state_geopackage
from core.reports.order import crew_sheets, no_steps, sequence_rule, steps_form
from core.reports.order_cells import label_of
from core.reports.order_cover import OrderCover
from core.reports.order_facts import (
    has_customers,
)
from core.reports.sheet import Heading, Sheet
from core.reports.spreadsheet import csv_bytes, xlsx_bytes
from core.restoration.result import situation_json
from core.switching.form.template import SIGNATURES, USUAL
from core.switching.order.precedence import steps_to_json
from core.switching.order.steps import line_numbers
from core.switching.writing.wording import lines
from core.text import date_and_time, joined, number, tr


@dataclass(frozen=True, eq=False)
class OrderDocument(OrderCover):
    """An order that can be written to files. Its fields are those of its cover."""

    def outcome(self) -> list[tuple[str, str]]:
        order, options = self.order, self.options
        moves = sum(step.action in ("open", "close") for step in order.steps)
        minutes = number(order.switching_minutes)
        time = tr("{count}, in {time} min", count=moves, time=minutes)
        if self.tested:  # The other figures count until a repair, and a test ends with its close.
            return [*self.figures, (tr("Opening and closing steps"), time)]
        rows = [
            *self.figures,
            (tr("Opening and closing steps"), time),
            (
                tr("Energy not supplied"),
                tr("{value} kWh", value=number(order.energy_not_supplied_kwh)),
            ),
        ]
        if has_customers(self.network):
            rows.append((tr("Customer-minutes"), number(order.customer_minutes)))
            rows.append((tr("Customers switched off"), number(order.switched_off_customers)))
        if self.faults:
            label = tr("Repair time") if self.is_emergency else tr("Time for the work")
            label = tr("Time without the supply") if self.faults.supply_lost else label
            rows.append((label, tr("{value} h", value=number(options.repair_hours, 1))))
        return rows

    def basis(self) -> str:
        options, network, crews = self.options, self.outage.network, self.outage.crews
        model = tr("balanced")
        if network.per_phase:
            has_taps = len(network.phase_regulators) > 0
            model = (
                tr("per phase, before and after the regulators react")
                if has_taps
                else tr("per phase")
            )
        over_time = tr("The final state was checked at every row of the profiles until the repair.")
        steps = tr(
            "Each step was checked by an AC power flow ({model}), at load multiplier {load} and "
            "cold-load pickup {cold}, against the ratings and a voltage of {low} to {high} pu.",
            model=model,
            load=number(options.load_factor, 2),
            cold=number(options.cold_load, 2),
            low=number(options.v_min, 3),
            high=number(options.v_max, 3),
        )
        if_sound = tr("The figures are for a test that holds.") if self.tested else ""
        return joined(
            [
                steps,
                if_sound,
                over_time if self.outage.horizon else "",
                crews.basis if crews else "",
            ]
        )

    def sheets(self) -> list[Sheet]:
        """Return the tables.

        The steps come first, so that a script can read a CSV file's first block as a table.
        """
        form, cells, numbered = self.form, self.cells, lines(self.order)
        head = [
            *[(tr("Utility"), form.utility)] * bool(form.utility),
            *[(tr("Title"), form.title)] * bool(form.title),
            (tr("Order number"), self.number),
            (tr("Kind"), self.kind),
            (tr("Issued"), date_and_time(self.issued)),
            *[(tr("Steps"), no_steps())] * (not numbered),
            *[(tr("Sequence"), sequence_rule())] * bool(cells.awaited),
            *self.situation(),
            *self.cover(),
            *self.timetable(),
            *(
                (tr("Step {number}: {what}", number=line.number, what=label), value)
                for line in numbered
                for label, value in cells.permit(line)
            ),
            *self.outcome(),
            (tr("Basis"), self.basis()),
            *((label_of(each, SIGNATURES), self.signed.get(each.show)) for each in form.signatures),
        ]
        steps = cells.sheet(numbered)
        if form.columns == USUAL.columns:  # A table has room for every figure.
            times = self.done, self.progress.instructed
            steps = steps_form(self.network, self.order, *times, form.wording, self.crew_names)
        warnings = Sheet(tr("Warnings"), [Heading(tr("Warning"))], [(w,) for w in self.warnings])
        sheets = [
            steps,
            Sheet(tr("Order"), [Heading(tr("Item")), Heading(tr("Value"))], head),
            *[warnings] * bool(warnings.rows),
            *self.annexes(),
            *self._crew_sheets(),
        ]
        return [_marked(each, self.kind) for each in sheets] if self.network.is_drill else sheets

    def _crew_sheets(self) -> list[Sheet]:
        return crew_sheets(self.network, self.order, self.form.wording, self.crew_names)

    def to_json(self) -> dict[str, Any]:
        network, order = self.network, self.order
        steps = steps_to_json(order.steps + order.return_steps)
        for index, count in enumerate(line_numbers(order.steps + order.return_steps)):
            if time := self.done.get(count - 1):
                steps[index]["done"] = time.isoformat(timespec="seconds")
        return {
            "number": self.number,
            "kind": "emergency" if self.is_emergency else "planned",
            "issued": self.issued.isoformat(timespec="seconds"),
            "network": network.name,
            "faults": {"buses": list(self.faults.buses), "branches": list(self.faults.branches)},
            "tested": {"buses": list(self.tested.buses), "branches": list(self.tested.branches)},
            **situation_json(self.outage),
            "data": self.data,
            "open_at_start": network.open_branches(self.outage.start.closed),
            "open_branches": network.open_branches(self.target.closed),
            "open_devices": network.open_devices(self.target.closed),
            **self.details,
            "steps": steps[: len(order.steps)],
            "return_steps": steps[len(order.steps) :],
            "energy_not_supplied_kwh": order.energy_not_supplied_kwh,
            "customer_minutes": order.customer_minutes,
            "interrupted_customers": order.interrupted_customers,
            "switched_off_customers": order.switched_off_customers,
            "warnings": self.warnings,
        }

    def as_csv(self) -> bytes:
        return csv_bytes(self.sheets())

    def as_xlsx(self) -> bytes:
        return xlsx_bytes(self.sheets())

    def as_geojson(self) -> bytes:
        """Return the state that the order leads to."""
        return state_geojson(self.network, self.target, self._on_map(), order=self.number)

    def as_geopackage(self) -> bytes:
        """Return the same layers as `as_geojson`."""
        return state_geopackage(self.network, self.target, self._on_map(), order=self.number)

    def _on_map(self) -> More:
        network, isolation, flow = self.network, self.outage.isolation, self.flow
        steps = defaultdict(list)
        for count, step in zip(line_numbers(self.order.steps), self.order.steps, strict=True):
            steps[step.device].append(f"{count} {step.action}")
        more: More = {
            "bus": {
                "faulted": isolation.out_buses,
                "affected": isolation.affected,
                "shed": self.target.shed,
                "v_pu": flow.v_pu if flow else [None] * len(network.buses),
            },
            "branch": {"faulted": isolation.out_branches},
            "switch": {
                "closed_before": self.outage.start.closed,
                "point_of_isolation": isolation.boundary,
                "steps": [", ".join(steps[name]) for name in network.devices.id],
            },
        }
        if flow:
            more["branch"] |= {"i_a": flow.i_a, "loading_pct": 100 * flow.i_a / network.rated_a}
        return more

    def as_json(self) -> bytes:
        return json_bytes(self.to_json())


def json_bytes(data: Mapping[str, Any]) -> bytes:
    text = json.dumps(data, indent=2, ensure_ascii=False, allow_nan=False)
    return f"{text}\n".encode(errors="backslashreplace")


def _marked(sheet: Sheet, text: str) -> Sheet:
    """Return a sheet of a drill's order with the text in each row, as it may be copied alone."""
    rows = [(text, *row) for row in sheet.rows]
    return replace(sheet, headings=[Heading(tr("Drill")), *sheet.headings], rows=rows)
