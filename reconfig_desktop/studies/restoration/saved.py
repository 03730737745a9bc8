"""The situation, the plans and the ticks as data for a study file, by ids. No Qt."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from core.errors import InputError
from core.network.faults import Faults
from core.network.model import Network
from core.reports.order import Line, lines
from core.restoration.options import RestorationOptions
from core.restoration.result import Plan, RestorationResult
from core.restoration.saved import plan_from_json, plan_to_json
from core.switching.safeguards import REMOVALS, Safeguard, tagged_ids
from core.switching.saved import state_from_json, state_to_json
from core.text import tr
from reconfig_desktop.studies.restoration.progress import OrderProgress
from reconfig_desktop.studies.restoration.situation import Situation

Record = Mapping[str, Any]


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise InputError(
            tr("The saved restoration study is damaged, or belongs to another network.")
        ) from None


def situation_to_json(situation: Situation) -> dict[str, Any]:
    return {
        "fault_buses": list(situation.faults.buses),
        "fault_branches": list(situation.faults.branches),
        "planned": situation.planned,
        "failed": list(situation.failed),
        "tagged": list(situation.tagged),
        "safeguards": [list(each) for each in situation.safeguards],
        "present": situation.present and state_to_json(situation.network, situation.present),
        "log": [[time.isoformat(), text] for time, text in situation.log],
    }


def situation_from_json(network: Network, record: Record) -> Situation:
    with _reading():
        present = record.get("present")
        situation = Situation(
            network,
            failed=tuple(map(str, record.get("failed", ()))),
            safeguards=_safeguards(record),
            present=state_from_json(network, present) if present else None,
            planned=bool(record.get("planned")),
            log=tuple((datetime.fromisoformat(t), str(text)) for t, text in record.get("log", ())),
        )
        buses, branches = (tuple(record.get(key, ())) for key in ("fault_buses", "fault_branches"))
        return situation.with_faults(Faults(buses, branches))


def _safeguards(record: Record) -> tuple[Safeguard, ...]:
    """A file with no `safeguards` has only its tags."""
    found = [Safeguard(str(k), str(i), bool(r)) for k, i, r in record.get("safeguards", ())]
    if unknown := {each.kind for each in found} - REMOVALS.keys():
        raise ValueError(unknown)
    known = tagged_ids(found)
    return (
        *found,
        *(Safeguard("tag", str(i), True) for i in record.get("tagged", ()) if i not in known),
    )


def result_to_json(
    result: RestorationResult, progress: OrderProgress, chosen: Plan
) -> dict[str, Any]:
    def with_paper(plan: Plan) -> dict[str, Any]:
        paper = progress.papers.get(plan)
        record = plan_to_json(result.problem.network, plan)
        return record | {"paper": paper and [paper[0], paper[1].isoformat()]}

    followed = next(plan for plan in (chosen, *result.plans) if progress.fits(plan))
    return {
        "case": situation_to_json(progress.situation),
        "plans": [with_paper(plan) for plan in result.plans],
        "chosen": result.plans.index(chosen),
        "followed": result.plans.index(followed),
        "done": [time.isoformat() for _, time in progress.done],
        "history": [list(point) for point in result.history],
        "seconds": result.seconds,
        "lower_bound": result.lower_bound,
        "notes": list(result.notes),
    }


def result_from_json(
    network: Network, options: RestorationOptions, record: Record
) -> tuple[RestorationResult, OrderProgress, Plan]:
    """No search, but every order is verified and costed again: the file may have been edited."""
    with _reading():
        progress = OrderProgress(situation_from_json(network, record["case"]))
        outage = progress.situation.problem.outage(options)
        plans = tuple(plan_from_json(outage, options, saved) for saved in record["plans"])
        for plan, saved in zip(plans, record["plans"], strict=True):
            if paper := saved["paper"]:
                progress.papers[plan] = (str(paper[0]), datetime.fromisoformat(paper[1]))
        times = [datetime.fromisoformat(time) for time in record["done"]]
        ticked = record["plans"][record["followed"]]["order"]
        progress.done = _ticked(lines(plans[record["followed"]].order), ticked, times)
        bound = record["lower_bound"]
        result = RestorationResult(
            progress.situation.problem,
            options,
            outage,
            plans,
            tuple((float(seconds), float(cost)) for seconds, cost in record["history"]),
            float(record["seconds"]),
            None if bound is None else float(bound),
            tuple(map(str, record["notes"])),
        )
        return result, progress, plans[record["chosen"]]


def _ticked(found: list[Line], saved: Record, times: list[datetime]) -> list[tuple[Line, datetime]]:
    """An order of study file 1 may have gained steps for sources: they are done with the next."""
    steps = [*saved["steps"], *saved["return_steps"]]
    if sum(len(line.steps) for line in found) == len(steps):
        return list(zip(found[: len(times)], times, strict=True))
    done, left = [], list(zip(steps[: len(times)], times, strict=True))
    for line in found:
        if not left:
            break
        (step, time), is_new = left[0], line.step.action in ("energise", "de_energise")
        if not is_new and (line.step.action, line.step.target) != (step["action"], step["target"]):
            raise InputError(tr("A saved order that is under way no longer holds. Restore again."))
        done.append((line, time))
        left = left[not is_new :]
    return done
