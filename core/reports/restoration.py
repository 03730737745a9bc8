"""Restoration plans as tables, figures and notes."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from core.network.model import Network
from core.network.profiles import shown, time_of_day
from core.network.services import low_voltage_buses
from core.powerflow.extremes import lowest_bus, main_buses, most_loaded
from core.powerflow.service_limits import apart_from_services
from core.reports.beyond_limits import decision
from core.reports.flow import voltage_text
from core.reports.order import loading_text, with_phase
from core.reports.order_cover import tripped_names
from core.reports.order_facts import has_customers, supply_after
from core.reports.sheet import Heading, Sheet, Value
from core.restoration.result import ROLES, Plan, RestorationResult
from core.switching.order.replay import supplied
from core.switching.timetable.timed_steps import TimedSteps
from core.text import listing, mark, money, number, tr

#: Plans can be ranked in these ways, of which the first is the default.
RANKINGS = {
    "timed": mark("Timed cost"),
    "cost": mark("Cost"),
    "energy": mark("Energy not supplied"),
    "customer-minutes": mark("Customer-minutes"),
}

_MEASURES: dict[str, Callable[[Plan], tuple[float, ...]]] = {
    "timed": lambda plan: ("recommended" not in plan.roles, plan.cost.timed),
    "cost": lambda plan: (),
    "energy": lambda plan: (plan.order.energy_not_supplied_kwh,),
    "customer-minutes": lambda plan: (plan.order.customer_minutes,),
}


def ranked(plans: Sequence[Plan], by: str = "timed") -> list[Plan]:
    """Rank by one of `RANKINGS`, and then by cost. Plans beyond the limits come last."""
    return sorted(
        plans, key=lambda p: (p.is_beyond_limits, *_MEASURES[by](p), round(p.cost.total, 6))
    )


def plan_title(plan: Plan) -> str:
    """Return why a plan is listed. One that restores nothing is not said to restore most."""
    roles = list(plan.roles)
    if "most_restored" in roles and plan.unserved_kva > 0 and plan.restored_kva < 1e-6:
        roles = [role for role in roles if role not in ("most_restored", "no_shedding")]
        roles.append("isolate_only")
    return ", ".join(tr(ROLES[role]) for role in roles)


def plan_number(result: RestorationResult, plan: Plan) -> int:
    """Return a plan's place by cost, from 1. It keeps that however the list is ranked."""
    return result.every_plan.index(plan) + 1


def customers_restored(result: RestorationResult, plan: Plan) -> float:
    """Return all whom its order brings back, also by closing what has tripped."""
    return supply_after(result.outage, plan.state, plan.order).back


def load_restored_kva(result: RestorationResult, plan: Plan) -> float:
    """Return the load of `customers_restored`. The plan's own figure is of the affected buses."""
    outage = result.outage
    reclosed = outage.isolation.healthy & ~supplied(outage.network, outage.made_dead)
    return plan.restored_kva + float(outage.size_kva[reclosed & plan.flow.supplied].sum())


def customers_off(result: RestorationResult, plan: Plan) -> float:
    """Return those who wait for the repair, in the isolated zone or beyond it."""
    return supply_after(result.outage, plan.state, plan.order).off


class Loading(NamedTuple):
    pct: float | None = None
    branch: str | None = None
    i_a: float | None = None


def highest_loading(result: RestorationResult, plan: Plan) -> Loading:
    """Return the highest loading of the trunks, if they have ratings.

    With a time, it is the highest until the repair.
    """
    network, i_a = result.outage.network, plan.flow.i_a
    if course := plan.course:
        network, i_a = course.hours.network, course.readings.i_a.max(axis=0)
    if (row := most_loaded(network, i_a)) is None:
        return Loading()
    name = with_phase(network.branches.id[row], None if course else plan.flow.highest_phase(row))
    return Loading(float(100 * i_a[row] / network.rated_a[row]), name, float(i_a[row]))


def lowest_pu(result: RestorationResult, plan: Plan) -> float:
    """Return the lowest voltage above the distribution transformers.

    With a time, it is the lowest until the repair.
    """
    if course := plan.course:
        return float(np.nan_to_num(np.fmin.reduce(course.readings.v_min_pu)))
    v_pu = plan.flow.v_pu[main_buses(result.outage.network)]
    return float(np.nan_to_num(np.fmin.reduce(v_pu, initial=np.nan)))


def _lowest_phase(result: RestorationResult, plan: Plan) -> str:
    bus = lowest_bus(plan.flow.v_pu, main_buses(result.outage.network))
    return "" if plan.course or bus is None else plan.flow.lowest_phase(bus)


def figure_notes(result: RestorationResult, plans: Sequence[Plan]) -> list[str]:
    """Return what the figures of these plans do not say themselves."""
    notes = [tr("Loads are means until the repair.")] * any(plan.course for plan in plans)
    if low_voltage_buses(result.outage.network).any():
        notes.append(tr("Voltages and loadings are those above the distribution transformers."))
    return notes


def holds_until(plan: Plan) -> str:
    if not (course := plan.course):
        return ""
    return (
        shown(course.breach.time)
        if course.breach
        else tr("{time} or more", time=course.checked_for)
    )


def plan_figures(result: RestorationResult, plan: Plan) -> dict[str, tuple[str, str]]:
    """Return labels and values, by key. The window and the printed order both show these."""
    loading_pct, branch, i_a = highest_loading(result, plan)
    voltage = voltage_text(lowest_pu(result, plan), 3, _lowest_phase(result, plan), False)
    restored, unserved, shed = (
        (tr("Mean load restored"), tr("Mean load left unserved"), tr("Mean load shed"))
        if plan.course
        else (tr("Load restored"), tr("Load left unserved"), tr("Load shed"))
    )
    figures = {
        "customers": (tr("Customers restored"), number(customers_restored(result, plan))),
        "off": (tr("Customers still off"), number(customers_off(result, plan))),
        "restored": (restored, tr("{value} kVA", value=number(load_restored_kva(result, plan)))),
        "unserved": (unserved, tr("{value} kVA", value=number(plan.unserved_kva))),
        "shed": (shed, tr("{value} kW", value=number(plan.shed_kw))),
        "operations": (tr("Operations"), number(plan.operations)),
        "loading": (tr("Highest loading"), loading_text(loading_pct or 0, branch or "", i_a)),
        "voltage": (tr("Lowest voltage"), voltage),
        "cost": (tr("Cost"), money(plan.cost.total)),
        "timed": (tr("Timed cost"), money(plan.cost.timed)),
        "holds": (tr("Holds until"), holds_until(plan)),
    }
    unknown = {"customers": not has_customers(result.problem.network), "loading": branch is None}
    unknown |= {"off": unknown["customers"], "holds": plan.course is None}
    return {key: figure for key, figure in figures.items() if not unknown.get(key)}


def plans_sheet(result: RestorationResult, by: str = "timed") -> Sheet:
    """Return a table with a row for each plan, in the order of `ranked`."""
    plans, counted = ranked(result.every_plan, by), has_customers(result.problem.network)
    columns: list[tuple[Heading, Callable[[Plan], Value]]] = [
        (Heading(tr("Plan"), 0), partial(plan_number, result)),
        (Heading(tr("Cost ($)"), 2), lambda plan: plan.cost.total),
        (Heading(tr("Restored (kVA)"), 0), partial(load_restored_kva, result)),
        (Heading(tr("Unserved (kVA)"), 0), lambda plan: plan.unserved_kva),
        (Heading(tr("Shed (kW)"), 0), lambda plan: plan.shed_kw),
        (Heading(tr("Operations"), 0), lambda plan: plan.operations),
        (Heading(tr("Lowest (pu)"), 4), partial(lowest_pu, result)),
        (Heading(tr("Not supplied (kWh)"), 0), lambda plan: plan.order.energy_not_supplied_kwh),
        (Heading(tr("Timed cost ($)"), 2), lambda plan: plan.cost.timed),
    ]
    if counted:
        columns += [
            (Heading(tr("Customer-minutes"), 0), lambda plan: plan.order.customer_minutes),
            (Heading(tr("Customers restored"), 0), partial(customers_restored, result)),
            (Heading(tr("Still off"), 0), partial(customers_off, result)),
        ]
    if highest_loading(result, plans[0]).branch:
        columns += [
            (Heading(tr("Trunk (A)"), 0), lambda plan: highest_loading(result, plan).i_a),
            (Heading(tr("Loading (%)"), 1), lambda plan: highest_loading(result, plan).pct),
            (Heading(tr("On branch")), lambda plan: highest_loading(result, plan).branch),
        ]
    columns += [(Heading(tr("Holds until")), holds_until)] * bool(plans[0].course)
    columns.append((Heading(tr("Why it is listed")), plan_title))
    # What they are ranked by follows the number.
    places = {"cost": 1, "energy": 7, "timed": 8, "customer-minutes": 8 + counted}
    columns.insert(1, columns.pop(places[by]))
    rows = [tuple(value(plan) for _, value in columns) for plan in plans]
    sheet = Sheet(tr("Plans"), [heading for heading, _ in columns], rows)
    return sheet.with_phases(6 + (by != "cost"), [_lowest_phase(result, plan) for plan in plans])


def unserved_sheet(result: RestorationResult, plan: Plan, most: int | None = None) -> Sheet:
    """Return a row for each dark section of a plan, naming at most `most` of its buses."""
    buses, rows = result.outage.network.buses, list[Sequence[Value]]()
    customers = np.nan_to_num(buses.customers) * result.outage.lost_share(plan.flow)
    for dark in plan.dark_sections:
        count = float(customers[[buses.index[name] for name in dark.buses]].sum())
        names = listing(dark.buses, most or len(dark.buses))
        rows.append([names, dark.kva, *([count] if customers.any() else []), dark.reason])
    counted = [Heading(tr("Customers"), 0)] * bool(customers.any())
    headings = [Heading(tr("Buses")), Heading(tr("Load (kVA)"), 0), *counted, Heading(tr("Why"))]
    return Sheet(tr("Unserved"), headings, rows)


def shed_sheet(result: RestorationResult, plan: Plan) -> Sheet:
    """Return a table with a row for each of `plan.shed_buses`."""
    network = result.problem.network
    if plan.course:
        return _timed_shed_sheet(result, plan, plan.course)
    contracts = network.demand_response
    dic_dec = dict(zip(contracts.bus.tolist(), contracts.dic_dec.tolist(), strict=True))
    rows = []
    for name in plan.shed_buses:
        bus = network.buses.index[name]
        p_kw = float(result.outage.block_kva[bus].real)
        rows.append((name, p_kw, dic_dec[bus], result.options.shed_rate * dic_dec[bus] * p_kw))
    headings = [
        Heading(tr("Bus")),
        Heading(tr("Block (kW)"), 1),
        Heading(tr("DIC/DEC"), 2),
        Heading(tr("Cost ($)"), 2),
    ]
    return Sheet(tr("Shed"), headings, rows)


def _timed_shed_sheet(result: RestorationResult, plan: Plan, course: TimedSteps) -> Sheet:
    horizon, rows = course.hours.horizon, []
    for name in plan.shed_buses:
        bus = course.hours.network.buses.index[name]
        is_shed = course.until_repair(course.measures.shed[:, bus])
        edges = np.flatnonzero(np.diff(np.r_[False, is_shed, False])).reshape(-1, 2).tolist()
        spells = (
            "–".join(time_of_day(horizon.period.time(edge)) for edge in pair) for pair in edges
        )
        most_kw = float(
            (course.until_repair(horizon.demand.block_kva[:, bus].real) * is_shed).max()
        )
        cost = result.options.shed_rate * float(horizon.block_worth_kw[:, bus] @ is_shed)
        rows.append((name, listing(spells), most_kw, cost))
    headings = [
        *map(Heading, (tr("Bus"), tr("When"))),
        Heading(tr("Block (kW)"), 1),
        Heading(tr("Cost ($)"), 2),
    ]
    return Sheet(tr("Shed"), headings, rows)


def dispatch_sheet(result: RestorationResult, plan: Plan) -> Sheet:
    """Return a table with a row for each of `plan.dispatch`."""
    network = result.problem.network
    generators, rows = network.generators, []
    for unit in plan.dispatch:
        row = generators.index[unit.generator]
        mode = tr("Forms an island") if unit.grid_forming else tr("Follows the grid")
        bus, rating_kva = network.buses.id[generators.bus[row]], float(generators.max_kva[row])
        rows.append((unit.generator, bus, unit.p_kw, unit.q_kvar, rating_kva, mode))
    headings = [
        Heading(tr("Generator")),
        Heading(tr("Bus")),
        Heading(tr("P (kW)"), 0),
        Heading(tr("Q (kvar)"), 0),
        Heading(tr("Rating (kVA)"), 0),
        Heading(tr("Mode")),
    ]
    return Sheet(tr("Dispatch"), headings, rows)


def existing_violation_notes(network: Network, plan: Plan, most: int = 3) -> list[str]:
    """Return the worst limits that were broken already, and the names of the others."""
    found, services = apart_from_services(network, plan.existing_violations)
    notes = [tr("Beyond its limit already, and no worse: {limit}.", limit=v) for v in found[:most]]
    for kinds, text in (
        (("v_min", "v_max", "max_kva"), mark("Other buses beyond a limit already: {ids}.")),
        (("reach",), mark("Other buses beyond their protection's reach already: {ids}.")),
        (("pickup", "breaking"), mark("Other devices beyond a limit already: {ids}.")),
        (("max_a",), mark("Other branches beyond a limit already: {ids}.")),
    ):
        if names := [violation.element for violation in found[most:] if violation.kind in kinds]:
            notes.append(tr(text, ids=listing(names)))
    if services:
        text = mark("Limits broken already at transformers and low voltage, and no worse: {count}.")
        notes.append(tr(text, count=number(len(services))))
    return notes


def plan_notes(result: RestorationResult, plan: Plan) -> list[str]:
    """Return the warnings besides those of the plan's order."""
    notes = existing_violation_notes(result.outage.network, plan)
    if plan.excess:
        notes.insert(0, decision(result, plan))
    elif plan.course and plan.course.breach:
        notes.insert(0, plan.course.sentence())
    if "to_normal" in plan.roles:
        notes.insert(0, tr("Begin only once work is finished, and earths and tags are off."))
    return notes


def summary(result: RestorationResult) -> str:
    network, isolation = result.problem.network, result.outage.isolation
    lines = [
        tr(
            "Taken out: {buses}. Tripped: {tripped}. Buses affected: {count}, with {load} kVA.",
            buses=listing(
                [tr("bus {id}", id=name) for name in network.buses.named(isolation.out_buses)]
                + [tr("branch {id}", id=i) for i in network.branches.ids(isolation.out_branches)]
            ),
            tripped=listing(tripped_names(network, isolation)) or tr("nothing"),
            count=len(network.buses.named(isolation.affected)),
            load=number(result.outage.size_kva[isolation.affected].sum()),
        )
    ]
    if not result.problem.faults:
        lines = []
    if result.lower_bound is not None:
        lines.append(tr("No plan can cost less than {cost}.", cost=money(result.lower_bound)))
    lines += [decision(result, plan) for plan in result.plans_beyond_limits]
    return "\n".join([*lines, *figure_notes(result, result.plans), *result.notes])


def comparison_sheet(result: RestorationResult, first: Plan, second: Plan) -> Sheet:
    """Return two plans side by side: their figures, then what one does and the other does not."""
    network, start = result.problem.network, result.outage.start
    measures: list[tuple[str, int, Callable[[Plan], float]]] = [
        (tr("Cost ($)"), 2, lambda plan: plan.cost.total),
        (tr("Timed cost ($)"), 2, lambda plan: plan.cost.timed),
        (tr("Restored (kVA)"), 0, partial(load_restored_kva, result)),
        (tr("Unserved (kVA)"), 0, lambda plan: plan.unserved_kva),
        (tr("Shed (kW)"), 0, lambda plan: plan.shed_kw),
        (tr("Operations"), 0, lambda plan: plan.operations),
        (tr("Switching time (min)"), 0, lambda plan: plan.order.switching_minutes),
        (tr("Not supplied (kWh)"), 0, lambda plan: plan.order.energy_not_supplied_kwh),
        (tr("Lowest voltage (pu)"), 4, partial(lowest_pu, result)),
        (tr("Loss (kW)"), 1, lambda plan: plan.flow.loss_kw),
    ]
    if has_customers(network):
        measures += [
            (tr("Customer-minutes"), 0, lambda plan: plan.order.customer_minutes),
            (tr("Customers switched off"), 0, lambda plan: plan.order.switched_off_customers),
        ]
    rows = []
    for label, decimals, measure in measures:
        left, right = measure(first), measure(second)
        change = round(right - left, decimals)
        difference = ("+" if change > 0 else "−") + number(abs(change), decimals) if change else ""
        rows.append((label, number(left, decimals), number(right, decimals), difference))
    choices: list[tuple[str, Callable[[Plan], Sequence[str]]]] = [
        (tr("Only it opens"), lambda plan: network.devices.ids(start.closed & ~plan.state.closed)),
        (
            tr("Only it closes"),
            lambda plan: network.devices.ids(~start.closed & plan.state.closed),
        ),
        (tr("Only it leaves dark"), lambda plan: plan.unserved_buses),
        (tr("Only it sheds"), lambda plan: plan.shed_buses),
        (tr("Only it dispatches"), lambda plan: [unit.generator for unit in plan.dispatch]),
    ]
    for label, names in choices:
        ours, theirs = names(first), names(second)
        if set(ours) != set(theirs):
            only_ours = listing(name for name in ours if name not in theirs)
            rows.append((label, only_ours, listing(n for n in theirs if n not in ours), ""))
    titles = [tr("Plan {number}", number=plan_number(result, plan)) for plan in (first, second)]
    headings = [Heading(""), *(Heading(title, 0) for title in (*titles, tr("Difference")))]
    return Sheet(tr("Comparison"), headings, rows)
