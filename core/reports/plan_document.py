"""A restoration plan as an order document."""

from datetime import datetime
from functools import partial

from core.reports.beyond_limits import excess_sheet
from core.reports.order_document import OrderDocument
from core.reports.restoration import (
    dispatch_sheet,
    plan_figures,
    plan_notes,
    plan_title,
    shed_sheet,
    unserved_sheet,
)
from core.reports.windows import notify_annex
from core.restoration.result import Plan, RestorationResult
from core.text import tr

#: A printed order names this many buses of each dark section. Its tables name them all.
MOST_PRINTED_BUSES = 40


def plan_document(
    result: RestorationResult,
    plan: Plan,
    most_buses: int | None = None,
    start: datetime | None = None,
) -> OrderDocument:
    """Return a plan's document. `start` is when planned work begins.

    Its other fields can be set with `dataclasses.replace`.
    """
    tested, figures = result.problem.tested, plan_figures(result, plan)
    if tested:
        figures = {key: figures[key] for key in ("loading", "voltage") if key in figures}
    lists = [
        *[unserved_sheet(result, plan, most_buses)] * (not tested),
        shed_sheet(result, plan),
        dispatch_sheet(result, plan),
    ]
    return OrderDocument(
        result.outage,
        plan.state,
        plan.order,
        result.options,
        result.problem.faults,
        purpose=_purpose(result, plan),
        figures=[figure for key, figure in figures.items() if key not in ("customers", "off")],
        notes=plan_notes(result, plan),
        lists=[excess_sheet(plan)] * bool(plan.excess) + lists,
        details=plan.to_json(),
        flow=plan.flow,
        tested=tested,
        abridged=[unserved_sheet(result, plan, MOST_PRINTED_BUSES)],
        start=start,
        supersedes=plan.supersedes,
        to_notify=partial(notify_annex, result, plan, start) if result.outage.planned else None,
    )


def _purpose(result: RestorationResult, plan: Plan) -> str:
    faults = result.problem.faults
    if plan.excess:
        return tr("BEYOND THE LIMITS: only on a supervisor's decision")
    if result.problem.tested:
        return tr(
            "To find a fault by energising part of the suspect area. It may close onto the fault. "
            "It gives no permit to work, and has no return."
        )
    if faults.unconfirmed:
        return tr("To restore around a fault that is not found yet. It gives no permit to work.")
    if faults.supply_lost:
        return tr("To feed the load from other sources. It gives no permit to work.")
    if faults.no_trip:
        return tr("To make the place dead, and then to isolate it for work.")
    return "" if faults else plan_title(plan)
