"""A rota as tables: its turns, the steps between them, and the list to publish."""

from core.network.profiles import shown
from core.reports.sheet import Heading, Sheet, Value
from core.rota.result import Rota, Span
from core.switching.order.steps import Order
from core.switching.writing.wording import instruction, lines, operated_by, remark
from core.text import joined, listing, number, tr


def sheets(rota: Rota) -> list[Sheet]:
    """Return the rota's tables that have rows."""
    every = turns_sheet(rota), steps_sheet(rota), published_sheet(rota), unreached_sheet(rota)
    return [sheet for sheet in every if sheet.rows]


def turns_sheet(rota: Rota) -> Sheet:
    headings = [
        Heading(tr("Turn"), 0),
        *map(Heading, (tr("From##time"), tr("Until"))),
        Heading(tr("Customers off"), 0),
        Heading(tr("Off (kVA)"), 0),
        Heading(tr("Operations"), 0),
        Heading(tr("Switching (min)"), 0),
        Heading(tr("Buses off")),
    ]
    rows = [
        (
            count,
            *times(turn.span),
            _customers(rota, turn.off_customers),
            turn.off_kva,
            turn.operations,
            turn.switching_minutes,
            listing(turn.off_buses),
        )
        for count, turn in enumerate(rota.turns, 1)
    ]
    return Sheet(tr("Rota"), headings, rows)


def steps_sheet(rota: Rota) -> Sheet:
    """Return the steps between turns. Those of the first turn are the plan's own order."""
    headings = [Heading(tr("Turn"), 0), Heading(tr("Step"), 0), Heading(tr("Minute"), 0)]
    headings += map(Heading, (tr("Action"), tr("By"), tr("Note")))
    rows = [
        (
            count,
            line.number,
            line.step.minute,
            instruction(rota.network, line),
            operated_by(line.step),
            remark(line.step),
        )
        for count, turn in enumerate(rota.turns[1:], 2)
        for line in lines(Order(turn.steps))
    ]
    return Sheet(tr("Changeovers"), headings, rows)


def published_sheet(rota: Rota) -> Sheet:
    """Return a row for each spell of each area. Lists are whole, so that everyone finds theirs."""
    headings = [
        Heading(tr("Area"), 0),
        *map(Heading, (tr("Off from"), tr("Until"))),
        Heading(tr("Hours"), 1),
        Heading(tr("Customers"), 0),
        *map(Heading, (tr("Between switches"), tr("Transformers or buses"))),
    ]
    rows = [
        (
            count,
            *times(span),
            span.minutes / 60,
            _customers(rota, area.customers),
            ", ".join(area.switches),
            ", ".join(area.transformers or area.buses),
        )
        for count, area in enumerate(rota.areas, 1)
        for span in area.off
    ]
    return Sheet(tr("Hours off by area"), headings, rows)


def unreached_sheet(rota: Rota) -> Sheet:
    headings = [Heading(tr("Buses")), Heading(tr("Customers"), 0), Heading(tr("Off (kVA)"), 0)]
    rows = [
        (listing(each.buses), _customers(rota, each.customers), each.kva, each.reason)
        for each in rota.unreached
    ]
    return Sheet(tr("Off in every turn"), [*headings, Heading(tr("Reason"))], rows)


def summary(rota: Rota) -> str:
    if len(rota.turns) == 1:
        return joined(rota.notes)
    text = tr(
        "In {count} turns, nobody who gets one is off for more than {hours} h in all, or {spell} h "
        "at a stretch. Without the rota it is {without} h.",
        count=len(rota.turns),
        hours=number(rota.with_rota.longest_minutes / 60, 1),
        spell=number(rota.with_rota.longest_spell_minutes / 60, 1),
        without=number(rota.without_rota.longest_minutes / 60, 1),
    )
    never_kva = sum(each.kva for each in rota.unreached)
    never = tr("{load} kVA stay off in every turn.", load=number(never_kva)) if never_kva else ""
    return joined([text, never, *rota.notes])


def times(span: Span) -> tuple[str, str]:
    """Return clock times, or else hours and minutes from the start of the plan."""
    if span.start and span.end:
        return shown(span.start), shown(span.end)
    start, end = ("+{}:{:02}".format(*divmod(round(minute), 60)) for minute in span[:2])
    return start, end


def _customers(rota: Rota, count: float) -> Value:
    return count if (rota.network.buses.customers > 0).any() else None
