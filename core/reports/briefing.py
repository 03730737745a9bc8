"""What a control room knows beside its state: the snapshot, and the search for a fault."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np

from core.network.model import Network
from core.operations.room import ControlRoom
from core.reports.sheet import Heading, Sheet
from core.text import joined, listing, mark, number, tr

if TYPE_CHECKING:
    from core.location.area import SuspectArea
    from core.location.moves import Advice
    from core.measurements.allocation import Allocation
    from core.operations.snapshots import Position, Review

#: A terminal lists this many of the likeliest sections. JSON and the patrol sheet have them all.
MOST_ROWS = 12
_OUTCOMES = {
    "taken": mark("Recorded##position"),
    "alarm": mark("Alarm"),
    "waits": mark("Not recorded"),
}


@dataclass(frozen=True, eq=False)
class Briefing:
    network: Network
    now: datetime
    allocation: "Allocation | None" = None
    review: "Review | None" = None  # of a snapshot that has just been read
    alarms: tuple[str, ...] = ()
    area: "SuspectArea | None" = None
    advice: "Advice | None" = None

    @classmethod
    def of(cls, room: ControlRoom, review: "Review | None" = None) -> "Briefing":
        allocation = review.allocation if review else room.allocation
        alarms = dict.fromkeys((*room.disputed.values(), *(review.alarms if review else ())))
        return cls(room.network, room.clock(), allocation, review, tuple(alarms))

    def to_json(self) -> dict[str, Any]:
        return {
            "snapshot": self._snapshot_json(),
            "alarms": list(self.alarms),
            **({"suspect_area": self.area.to_json()} if self.area else {}),
            **({"next_moves": self.advice.to_json()} if self.advice else {}),
        }

    def snapshot_blocks(self) -> list[str | Sheet]:
        """Return what a terminal shows of the snapshot. An earlier one gets one line."""
        if not self.allocation:
            return []
        from core.reports import measurements

        age = measurements.data_age(self.allocation, self.now)
        if not (review := self.review):
            return [age]
        sheets = [positions_sheet(review), *measurements.sheets(review.allocation)]
        return [joined([age, review_text(self.network, review)]), *(s for s in sheets if s.rows)]

    def search_blocks(self) -> list[str | Sheet]:
        if not (self.area and self.advice):
            return []
        from core.reports import location

        sheets = location.sections_sheet(self.area), location.moves_sheet(self.advice)
        sections, moves = (replace(sheet, rows=sheet.rows[:MOST_ROWS]) for sheet in sheets)
        blocks = location.summary(self.area), sections, moves, self.advice.no_test
        return [each for each in blocks if (each.rows if isinstance(each, Sheet) else each)]

    def alarm_lines(self) -> list[str]:
        return [tr("ALARM: {text}", text=text) for text in self.alarms]

    def _snapshot_json(self) -> dict[str, Any] | None:
        if not (allocation := self.allocation):
            return None
        saved, review = allocation.to_json(), self.review
        return {
            **{key: saved[key] for key in ("name", "time", "at", "unused", "notes")},
            "age_minutes": age_minutes(allocation.time, self.now),
            "measurements": saved["rows"],
            "positions": [each._asdict() for each in review.positions] if review else [],
            "lock_outs": list(review.lock_outs) if review else [],
            "unmapped": list(review.snapshot.unmapped) if review else [],
        }


def age_minutes(time: datetime | None, now: datetime) -> float | None:
    """Return the minutes since a time. One with no offset from UTC is this computer's."""
    return (now.astimezone() - time.astimezone()).total_seconds() / 60 if time else None


def alarms_first(review: "Review") -> "list[Position]":
    """Return the positions in the order of the rows of `positions_sheet`."""
    return sorted(review.positions, key=lambda each: each.outcome != "alarm")


def positions_sheet(review: "Review") -> Sheet:
    labels = tr("Switch"), tr("By the record"), tr("In the snapshot"), tr("Outcome"), tr("Why")
    states = tr("Open##state"), tr("Closed##state")
    rows = [
        (p.device, states[not p.closed], states[p.closed], tr(_OUTCOMES[p.outcome]), p.why)
        for p in alarms_first(review)
    ]
    return Sheet(tr("Positions that differ"), [Heading(label) for label in labels], rows)


def supply_sheet(network: Network, review: "Review") -> Sheet:
    """List the buses with load or customers that lose their supply, and then those that gain it."""
    buses, customers = network.buses, np.nan_to_num(network.buses.customers)
    matters = (buses.p_kw > 0) | (customers > 0)
    rows = [
        (buses.id[bus], change, float(customers[bus]), float(buses.p_kw[bus]))
        for which, change in ((review.goes_off, tr("Goes off")), (review.comes_back, tr("Is back")))
        for bus in np.flatnonzero(which & matters).tolist()
    ]
    headings = [Heading(tr("Bus")), Heading(tr("Supply"))]
    headings += [Heading(tr("Customers"), 0), Heading(tr("Load (kW)"), 1)]
    return Sheet(tr("Who goes off or is back"), headings, rows)


def supply_text(network: Network, review: "Review") -> str:
    """Return who goes off and who is back, or that no switch differs."""
    customers = np.nan_to_num(network.buses.customers)
    texts = [] if review.positions else [tr("No switch differs from the record.")]
    for buses, counted, loaded in (
        (review.goes_off, mark("Customers who go off: {count}."), mark("{load} kW go off.")),
        (review.comes_back, mark("Customers who are back: {count}."), mark("{load} kW are back.")),
    ):
        if count := customers[buses].sum():
            texts.append(tr(counted, count=number(count)))
        elif load_kw := np.maximum(network.buses.p_kw[buses], 0).sum():
            texts.append(tr(loaded, load=number(load_kw)))
    return joined(texts)


def review_text(network: Network, review: "Review") -> str:
    """Return what a snapshot changes, in a few sentences."""
    texts, unmapped = [supply_text(network, review)], review.snapshot.unmapped
    if ids := listing(review.lock_outs):
        texts.append(tr("{ids} may have tripped. If so, report the trip.", ids=ids))
    if unmapped:
        text = mark("Points that are in no map: {count}, such as {names}.")
        texts.append(tr(text, count=number(len(unmapped)), names=listing(unmapped[:3])))
    return joined([*texts, *review.allocation.notes])
