"""Reading the order in hand from a study file. It is verified again before it is used."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from core.codec import Record, decode
from core.errors import InputError, NoSafeSequenceError
from core.network.faults import Faults
from core.network.model import Network
from core.network.state import State
from core.operations.field import Place
from core.operations.migrate import options_of_order, ticks_from_format_1
from core.operations.order_in_hand import OrderInHand, Paper, Replay
from core.operations.remote_control import without_control
from core.operations.room import ControlRoom
from core.operations.saved_log import read_time
from core.operations.storm_order import StormInHand, StormReplay, as_result, storm_outage
from core.operations.storm_record import storm_options
from core.outage.present import Present
from core.restoration.problem import RestorationProblem
from core.restoration.result import RestorationResult
from core.restoration.saved import Amendment, plan_from_json
from core.switching.order.saved import order_from_json as steps_from_json
from core.text import tr

if TYPE_CHECKING:
    from core.measurements.allocation import Allocation
from core.operations.saved import (
    CURRENT,
    allocation_from_json,
    reading,
    safeguards_from_json,
    state_or_none,
)


def order_from_json(room: ControlRoom, record: Record) -> OrderInHand:
    """Return the order with each plan verified and costed again: the file may have been edited."""
    from core.restoration.studied.choice import region_for

    with reading():
        allocation = room.allocation
        if (own := record.get("allocation", CURRENT)) != CURRENT:
            allocation = allocation_from_json(own)
        network = allocation.applied(room.network) if allocation else room.network
        network = without_control(network, decode(tuple[str, ...], record.get("no_remote", ())))
        problem = _problem(network, record["problem"])
        if "storm" in (first := record["plans"][0]):
            return _with_progress(room, _storm_order(room, problem, first), record, allocation)
        options, notes = options_of_order(network, record)
        region = region_for(problem, options, may_cut=False)[0]
        plans = tuple(plan_from_json(region, options, saved) for saved in record["plans"])
        result = RestorationResult(
            problem,
            options,
            region.whole,
            tuple(plan for plan in plans if not plan.is_beyond_limits),
            decode(tuple[tuple[float, float], ...], record["history"]),
            decode(float, record["seconds"]),
            decode(float | None, record["lower_bound"]),
            decode(tuple[str, ...], record["notes"]) + notes,
            plans_beyond_limits=tuple(plan for plan in plans if plan.is_beyond_limits),
        )
        order = OrderInHand(result, Replay(region.whole, plans[decode(int, record["followed"])]))
        return _with_progress(room, order, record, allocation)


def _with_progress(
    room: ControlRoom, order: OrderInHand, record: Record, allocation: "Allocation | None"
) -> OrderInHand:
    order.allocation, plans = allocation, order.result.every_plan
    for plan, saved in zip(plans, record["plans"], strict=True):
        if paper := decode(tuple[str, str] | None, saved["paper"]):
            order.papers[plan] = Paper(paper[0], read_time(paper[1]))
        if decode(bool, saved.get("acknowledged", False)):
            order.acknowledged[plan] = decode(tuple[str, ...], saved.get("warnings_read", ()))
    ticked = record["plans"][record["followed"]]["order"]
    entries = [room.log[number].number for number in decode(list[int], record["done"])]
    entries = ticks_from_format_1(order, ticked, entries)
    order.done = done_from_json(order.replay.follows, record, entries)
    return order


def _storm_order(room: ControlRoom, problem: RestorationProblem, saved: Record) -> StormInHand:
    own, steps = saved["storm"], steps_from_json(problem.network, saved["order"])
    options = storm_options(own["options"])
    crews, notes = (decode(tuple[str, ...], own[key]) for key in ("crews", "notes"))
    if any(step.crew and not 1 <= step.crew <= len(crews) for step in steps.steps):
        raise ValueError(crews)
    outage = storm_outage(problem, options, len(room.units))
    result, amendment = as_result(problem, options, outage, steps), decode(Amendment, own)
    read = amendment.warnings_read or None
    plan = replace(result.plans[0], supersedes=amendment.supersedes, warnings_read=read)
    zones = decode(list[tuple[str, str, str]], own["zones"])
    order = StormInHand(
        replace(result, plans=(plan,), notes=notes),
        StormReplay(outage, plan),
        options=options,
        crews=crews,
        zones={decode(Place, place): zone for *place, zone in zones},
        units=len(room.units),
        first_minute=decode(float, own["first_minute"]),
    )
    try:
        order.verify(problem.present)
    except NoSafeSequenceError as error:
        text = tr("A saved plan no longer holds, so restore again. {cause}", cause=error)
        raise InputError(text) from None
    return order


def done_from_json(
    follows: Mapping[int, Sequence[int]], record: Record, entries: Sequence[int]
) -> dict[int, int]:
    """Return the log's entry for each line done. Before study file 10, those were the first."""
    done: dict[int, int] = {}
    lines = decode(list[int], record.get("done_steps", [*range(1, len(entries) + 1)]))
    for number, entry in zip(lines, entries, strict=True):
        if number in done or not all(each in done for each in follows[number]):
            raise ValueError(number)
        done[number] = entry
    return done


def _problem(network: Network, saved: Record) -> RestorationProblem:
    """Return the problem that an order was made for. A state that is missing is the normal one."""
    state, home, before = (
        state_or_none(network, saved.get(key)) or State.normal(network)
        for key in ("present", "home", "before")
    )
    guards = safeguards_from_json(saved["safeguards"])
    lists = ("fixed", "unexplained", "claimed")
    fixed, unexplained, claimed = (decode(tuple[str, ...], saved.get(key, ())) for key in lists)
    present = Present(network, state, home, before, guards, fixed, unexplained, claimed)
    places = {"buses": saved["fault_buses"], "branches": saved["fault_branches"]}
    faults = decode(Faults, {**saved, **places})
    tested = Faults(*decode(tuple[tuple[str, ...], tuple[str, ...]], saved.get("tested", ((), ()))))
    return RestorationProblem(present, faults, decode(bool, saved["planned"]), tested)
