"""The case, the plans and the ticks as data for a study file, by ids. No Qt."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from typing import Any

from core.errors import InputError, NoSafeSequenceError
from core.network.faults import Faults
from core.network.model import Network
from core.reports.order import all_steps
from core.reports.restoration import TITLES
from core.restoration.options import RestorationOptions
from core.restoration.result import Plan, RestorationResult
from core.switching.incident import Incident
from core.switching.saved import order_from_json, order_to_json, state_from_json, state_to_json
from core.text import tr
from reconfig_desktop.studies.restoration.case import Case
from reconfig_desktop.studies.restoration.desk import Desk

Record = Mapping[str, Any]


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise InputError(
            tr("The saved restoration study is damaged, or belongs to another network.")
        ) from None


def case_to_json(case: Case) -> dict[str, Any]:
    return {
        "fault_buses": list(case.faults.buses),
        "fault_branches": list(case.faults.branches),
        "planned": case.planned,
        "failed": list(case.failed),
        "tagged": list(case.tagged),
        "present": case.present and state_to_json(case.network, case.present),
        "log": [[time.isoformat(), text] for time, text in case.log],
    }


def case_from_json(network: Network, record: Record) -> Case:
    with _reading():
        present = record.get("present")
        case = Case(
            network,
            failed=tuple(map(str, record.get("failed", ()))),
            tagged=tuple(map(str, record.get("tagged", ()))),
            present=state_from_json(network, present) if present else None,
            planned=bool(record.get("planned")),
            log=tuple((datetime.fromisoformat(t), str(text)) for t, text in record.get("log", ())),
        )
        buses, branches = (tuple(record.get(key, ())) for key in ("fault_buses", "fault_branches"))
        return case.with_faults(Faults(buses, branches))


def result_to_json(result: RestorationResult, desk: Desk, chosen: Plan) -> dict[str, Any]:
    def plan_to_json(plan: Plan) -> dict[str, Any]:
        paper = desk.papers.get(plan)
        return {
            "state": state_to_json(result.problem.network, plan.state),
            "order": order_to_json(plan.order),
            "roles": list(plan.roles),
            "unsequenced": [s.buses[0] for s in plan.dark_sections if s.cause == "sequence"],
            "paper": paper and [paper[0], paper[1].isoformat()],
        }

    followed = next(plan for plan in (chosen, *result.plans) if desk.fits(plan))
    return {
        "case": case_to_json(desk.case),
        "plans": [plan_to_json(plan) for plan in result.plans],
        "chosen": result.plans.index(chosen),
        "followed": result.plans.index(followed),
        "done": [time.isoformat() for _, time in desk.done],
        "history": [list(point) for point in result.history],
        "seconds": result.seconds,
        "lower_bound": result.lower_bound,
        "notes": list(result.notes),
    }


def result_from_json(
    network: Network, options: RestorationOptions, record: Record
) -> tuple[RestorationResult, Desk, Plan]:
    """No search, but every order is verified and costed again: the file may have been edited."""
    with _reading():
        desk = Desk(case_from_json(network, record["case"]))
        incident = desk.case.problem.incident(options)
        plans = tuple(_plan_from_json(incident, options, saved) for saved in record["plans"])
        for plan, saved in zip(plans, record["plans"], strict=True):
            if paper := saved["paper"]:
                desk.papers[plan] = (str(paper[0]), datetime.fromisoformat(paper[1]))
        times = [datetime.fromisoformat(time) for time in record["done"]]
        steps = all_steps(plans[record["followed"]].order)[: len(times)]
        desk.done = list(zip(steps, times, strict=True))
        bound = record["lower_bound"]
        result = RestorationResult(
            desk.case.problem,
            options,
            incident,
            plans,
            tuple((float(seconds), float(cost)) for seconds, cost in record["history"]),
            float(record["seconds"]),
            None if bound is None else float(bound),
            tuple(map(str, record["notes"])),
        )
        return result, desk, plans[record["chosen"]]


def _plan_from_json(incident: Incident, options: RestorationOptions, record: Record) -> Plan:
    from core.restoration.plans import describe
    from core.switching.verify import verify

    state = state_from_json(incident.network, record["state"])
    order = order_from_json(incident.network, record["order"])
    try:
        verify(incident, state, order, options)
    except NoSafeSequenceError as error:
        text = tr("A saved plan no longer holds, so restore again. {cause}", cause=error)
        raise InputError(text) from None
    plan = describe(incident, state, options, incident.flow(state), order)
    sections = tuple(
        replace(section, cause="sequence") if section.buses[0] in record["unsequenced"] else section
        for section in plan.dark_sections
    )
    roles = tuple(role for role in record["roles"] if role in TITLES)
    return replace(plan, roles=roles, dark_sections=sections)
