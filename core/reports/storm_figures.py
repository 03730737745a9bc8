"""A storm's schedule in a few figures, and what more crews or generators would save."""

import numpy as np

from core.reports.order_facts import has_customers
from core.reports.sheet import Heading, Sheet
from core.reports.storm_clock import StormClock
from core.storms.result import StormResult
from core.switching.order.danger import listed_rank, rank_of
from core.text import joined, mark, number, tr

RULES = {
    "most_customers": mark("Most customers first"),
    "customers_per_hour": mark("Most customers for each hour of repair"),
}


def last_minute(result: StormResult) -> float:
    """Return when the last customer is back. It is infinite if the schedule leaves any off."""
    minutes = result.back_minute[(result.customers > 0) & ~np.isnan(result.back_minute)]
    return float(minutes.max(initial=result.problem.now_minute))


def minute_of_share(result: StormResult, share: float) -> float:
    """Return when this share of the customers who are off at first have supply again."""
    rows = result.spells.bus[result.spells.start_minute <= result.problem.now_minute]
    rows = np.unique(rows[result.customers[rows] > 0])
    if not len(rows):
        return result.problem.now_minute
    rows = rows[np.argsort(result.back_minute[rows])]
    back = result.customers[rows].cumsum()
    return float(result.back_minute[rows[back.searchsorted(share * back[-1] - 1e-9)]])


def figures(result: StormResult, clock: StormClock) -> list[tuple[str, str]]:
    """Return the few figures that matter most, each with its label."""
    off = tr("Customers off") if has_customers(result.network) else tr("Loads off")
    return [
        (off, number(result.curve.customers_off[0])),
        (tr("90 % back"), clock.short(minute_of_share(result, 0.9))),
        (tr("All back"), clock.short(last_minute(result))),
        (tr("Customer-minutes"), number(result.customer_minutes)),
    ]


def summary_rows(result: StormResult, clock: StormClock) -> list[tuple[str, str]]:
    problem, weighted = result.problem, result.weighted_minutes
    rows = [
        (tr("The schedule starts"), clock.full(problem.now_minute)),
        (tr("Damaged places"), number(len(problem.damage))),
        (tr("Crews"), number(len(result.crews))),
        *[(tr("Mobile generators"), number(len(problem.generators)))] * bool(problem.generators),
        *figures(result, clock),
    ]
    rows.insert(-3, (tr("Half back"), clock.short(minute_of_share(result, 0.5))))
    if not np.isclose(weighted, result.customer_minutes):
        rows.append((tr("Weighted by priority"), number(weighted)))
    return [*rows, (tr("Last step"), clock.short(result.end_minute))]


def summary_sheet(result: StormResult, clock: StormClock) -> Sheet:
    headings = [Heading(tr("Item")), Heading(tr("Value"))]
    return Sheet(tr("Storm"), headings, summary_rows(result, clock))


def sorted_notes(result: StormResult) -> tuple[list[str], list[str]]:
    """Return the notes that are warnings, and those that only say what the times rest on."""
    warnings = [note for note in result.notes if listed_rank(note)]
    return warnings, [note for note in result.notes if note not in warnings]


def warnings_of(result: StormResult) -> list[str]:
    return sorted([*result.order.warnings, *sorted_notes(result)[0]], key=rank_of)


def savings_sheet(result: StormResult) -> Sheet:
    headings = [
        Heading(tr("With")),
        Heading(tr("Saved (customer-min)"), 0),
        Heading(tr("Saved (%)"), 1),
        Heading(tr("Sooner (min)"), 0),
    ]
    texts = {
        "crew": mark("One more crew like {name}"),
        "generator": mark("One more generator like {name}"),
    }
    is_alike = len({(c.start, c.skills, c.shift_start_minute) for c in result.crews}) == 1
    rows = [
        (
            tr("One more crew")
            if each.kind == "crew" and is_alike
            else tr(texts[each.kind], name=each.like),
            each.customer_minutes,
            100 * each.customer_minutes / (result.customer_minutes or 1),
            each.end_minutes,
        )
        for each in result.savings
    ]
    return Sheet(tr("What more would save"), headings, rows)


def comparison(result: StormResult) -> str:
    """Say how the schedule stands beside the usual rules, and beside the best possible.

    What its times rest on follows.
    """
    own, sentences = result.weighted_minutes, []
    for name, other in result.rules.items():
        rule, share = tr(RULES.get(name, name)), 100 * (other - own) / (other or 1)
        text = mark("It saves {value} % on the rule '{rule}'.")
        if share < 0.05:
            text = mark("It saves nothing on the rule '{rule}'.")
        sentences.append(tr(text, value=number(share, 1), rule=rule))
    if result.gap is not None:
        gap = 100 * result.gap
        text = mark("By the scheduler's estimate, no other schedule saves more than {value} %.")
        if gap < 0.05:
            text = mark("By the scheduler's estimate, no other schedule is better.")
        sentences.append(tr(text, value=number(gap, 1)))
    return joined([*sentences, *sorted_notes(result)[1]])
