"""What each column of a form holds for a step, on paper and in a spreadsheet alike."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal, NamedTuple

from core.network.model import Network
from core.reports.order import Ticks, done_by, loading_text, only_after, with_phase
from core.reports.sheet import Heading, Sheet, Value
from core.switching.form.template import COLUMNS, Item, Template
from core.switching.order.steps import CHANGES, Step
from core.switching.writing.wording import (
    STAGES,
    Line,
    address,
    assumption,
    instruction,
    position,
    reclosing,
    remark,
)
from core.text import date_and_time, joined, number, tr

Tone = Literal["order", "strong", "plain", "small", "caution", "assumed"]
Words = list[tuple[str, Tone]]


class PermitRecord(NamedTuple):
    number: str = ""
    holder: str = ""
    earths: tuple[str, ...] = ()


@dataclass(frozen=True)
class Progress:
    """What the log has of an order, by the index of its line."""

    instructed: Ticks = field(default_factory=dict)
    crews: Mapping[int, str] = field(default_factory=dict)
    permits: Mapping[int, PermitRecord] = field(default_factory=dict)


def label_of(item: Item, usual: Mapping[str, str]) -> str:
    return item.label or (tr(usual[item.show]) if item.show in usual else "")


def permit_fields(step: Step, permit: PermitRecord) -> list[tuple[str, str]]:
    """Return what is to be written down as a permit is issued or cancelled."""
    if step.confirm not in ("permit", "clear"):
        return []
    labels = tr("Holder"), tr("Earths at")
    labels = labels if step.confirm == "permit" else (tr("Handed back by"), tr("Earths removed"))
    values = permit.number, permit.holder, ", ".join(permit.earths)
    return list(zip((tr("Permit no."), *labels), values, strict=True))


@dataclass(frozen=True)
class Cells:
    """The text of every cell of an order on a form."""

    network: Network
    form: Template
    done: Ticks
    progress: Progress
    due: Mapping[int, str]  # the clock time of each line of planned work
    #: This gives, by number, the lines that each follows. It is empty if each follows the one
    #: before.
    awaited: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    crew_names: Mapping[int, str] = field(default_factory=dict)

    def time(self, key: str, line: Line) -> datetime | None:
        times = {"instructed": self.progress.instructed, "confirmed": self.done}
        return times.get(key, {}).get(line.number - 1)

    def permit(self, line: Line) -> list[tuple[str, str]]:
        return permit_fields(line.step, self.progress.permits.get(line.number - 1, PermitRecord()))

    def words(self, key: str, line: Line) -> Words:
        """Return a cell's paragraphs. The times that were logged are given by `time`."""
        step, at = line.step, line.number - 1
        found: Words = []
        match key:
            case "step":
                found = [(str(line.number), "order")]
            case "instruction":
                found = self._instruction(line)
            case "device":
                found = [(", ".join(each.device or each.target for each in line.steps), "strong")]
            case "location":
                found = self._location(line)
            case "by":
                by, told = done_by(step, self.crew_names), self.progress.crews.get(at, "")
                found = [(by, "plain"), ("" if told == by else told, "small")]
                found += [] if self._has("due") else [(self.due.get(at, ""), "strong")]
            case "due":
                minutes = tr("{value} min", value=number(step.minute))
                found = [(self.due.get(at) or f"+{minutes}", "plain")]
            case "expect" if step.action in CHANGES:
                found = [*_readings("current", step), *_readings("restored", step)]
            case _:
                found = _readings(key, step)
        return [(text, tone) for text, tone in found if text]

    def sheet(self, lines: list[Line]) -> Sheet:
        """Return the form's own columns, for a spreadsheet."""
        columns = self.form.columns
        headings = [Heading(label_of(c, COLUMNS), 0 if c.show == "step" else None) for c in columns]
        rows = [
            (*(self._value(column.show, line) for column in columns), tr(STAGES[line.step.stage]))
            for line in lines
        ]
        return Sheet(tr("Steps"), [*headings, Heading(tr("Stage"))], rows)

    def _value(self, key: str, line: Line) -> Value:
        if key == "step":
            return line.number
        if time := self.time(key, line):
            return date_and_time(time)
        return joined((text for text, _ in self.words(key, line)), "\n") or None

    def _has(self, key: str) -> bool:
        return any(column.show == key for column in self.form.columns)

    def _instruction(self, line: Line) -> Words:
        """Return an instruction with all that bears on safety, since no form can leave it out."""
        step, own = line.step, self.form.wording
        block, free = reclosing(step, own)
        rest = replace(step, caution="", assumed="", blocks_reclose=(), frees_reclose=())
        return [
            (only_after(self.awaited[line.number]) if self.awaited else "", "strong"),
            (block, "strong"),
            (instruction(self.network, line, own), "order"),
            *([] if self._has("location") else self._location(line)),
            (step.caution and tr("CAUTION: {caution}", caution=step.caution), "caution"),
            (assumption(step), "assumed"),
            (tr("Result:  [  ] It held    [  ] It tripped") if step.test else "", "strong"),
            (remark(rest), "small"),
            (free, "strong"),
        ]

    def _location(self, line: Line) -> Words:
        street = address(self.network, line)
        return [(street, "plain"), (position(self.network, line), "small" if street else "plain")]


def _readings(key: str, step: Step) -> Words:
    if key == "current" and step.feeder_a is not None:
        current = tr("{value} A", value=number(step.feeder_a))
        return [(current, "strong"), (tr("feeder {id}", id=step.feeder), "small")]
    if key == "voltage" and step.lowest:
        v_pu, where = number(step.lowest[0], 3), with_phase(*step.lowest[1:])
        return [(tr("{value} pu", value=v_pu), "plain"), (tr("bus {id}", id=where), "small")]
    if key == "loading" and step.loading_pct is not None:
        where = with_phase(step.loading_branch, step.loading_phase) or ""
        return [(loading_text(step.loading_pct, where, step.loading_a), "small")]
    if key == "restored" and step.stage != "return":
        if step.customers_off is None:
            text = tr("{value} kW back", value=number(step.restored_kw))
            return [(text, "small")] if step.restored_kw else []
        back = tr("{count} cust. back", count=number(step.restored_customers))
        off = tr("{count} still off", count=number(step.customers_off))
        return [(back if step.restored_customers else "", "small"), (off, "small")]
    if key == "restored" and step.customers_off is not None:
        return [(tr("{count} still off", count=number(step.customers_off)), "small")]
    return []
