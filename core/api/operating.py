"""The studies that start from the present state."""

from typing import TYPE_CHECKING, Any

from core.api import keywords as shared
from core.api.call import Call, Source, calling, given_clues, given_faults
from core.api.keyword import TABLE_ENDINGS, Keyword, flag, ids, path
from core.api.study import Study
from core.errors import InputError
from core.load_flow import study as load_flow
from core.location.options import LocationOptions
from core.operations.present import switched
from core.reports import restoration as reports
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.result import RestorationResult
from core.storms.options import StormOptions
from core.text import mark, tr
from core.work_windows.options import WindowOptions

if TYPE_CHECKING:
    from core.api.results.flow import FlowResult
    from core.api.results.locate import LocateResult
    from core.api.results.restore import RestoreResult
    from core.api.results.storm import StormResult
    from core.api.results.windows import WindowsResult

_PRESENT = {shared.SITUATION: shared.PRESENT_STATE, "": [shared.EXPORT_TABLES]}
FLOW = Study("flow", mark("Voltages, currents and losses."), load_flow.FlowOptions, _PRESENT)


@FLOW.function
def flow(network: Source, **keywords: Any) -> "FlowResult":
    """Solve the power flow, and return the voltages, currents and losses.

    A network from a study file is solved in its present state, unless `normal_state=True`.
    """
    from core.api.results.flow import FlowResult

    with calling(FLOW, network, keywords) as call:
        inquiry = call.inquiry()
        found = load_flow.solve(present := inquiry.present(), call.options, call.given.monitor)
        more = {"options": call.options, "present": present, "known": inquiry.briefing}
        return call.result(FlowResult, found, **more)


RESTORE = Study(
    "restore",
    mark("Ranked restoration plans and their switching orders."),
    RestorationOptions,
    {
        shared.SITUATION: (*shared.EVENTS, *shared.PRESENT_STATE, shared.MAY_CLOSE),
        shared.NOT_FOUND: shared.CLUES,
        mark("Check your own plan instead of searching"): (
            ids("try_open", mark("Switches to open, besides those that isolate.")),
            ids("try_close", mark("Switches to close.")),
            ids("try_shed", mark("Buses whose block to shed.")),
        ),
        mark("The order"): (
            Keyword(
                "rank",
                "text",
                mark("How to rank the table of plans. The best is shown and exported."),
                "timed",
                choices=reports.RANKINGS,
            ),
            Keyword("plan", "int", mark("Show and export the plan with this number instead.")),
            path(
                "export",
                mark("Write the order as .pdf, .xlsx, .csv, .json, .gpkg or .geojson."),
                shared.ORDER_ENDINGS,
            ),
            shared.FORM,
            *shared.ROTA,
            shared.ORDER_NUMBER,
        ),
    },
)


@RESTORE.function
def restore(network: Source, **keywords: Any) -> "RestoreResult":
    """Isolate a fault or a place of work, and return the plans that restore the other customers.

    `result.recommended.steps` is the switching order. A network from a study file is restored
    from its present state, under all its tags. With no fault, the plan is the way back to normal.
    """
    from core.api.results.restore import RestoreResult, chosen_plan, with_public_plans
    from core.restoration.study import solve

    with calling(RESTORE, network, keywords) as call:
        given, options = call.given, call.options
        if given.export_rota is not None and given.rota is None:
            raise InputError(tr("--export-rota goes with --rota."))
        if given.rank == "customer-minutes" and not reports.has_customers(call.network):
            raise InputError(tr("--rank customer-minutes needs a 'customers' column in the buses."))
        call.read_form()
        inquiry, faults = call.inquiry(), given_faults(given)
        problem = inquiry.problem(faults, given.planned, given.may_close, given_clues(given))
        if given.try_open or given.try_close or given.try_shed:
            found = _by_hand(problem, call)
        else:
            found = solve(problem, options, given.monitor)
        found, turns = with_public_plans(found), None
        plan = chosen_plan(found, given.plan, given.rank)
        if given.rota is not None:
            from core.rota.study import rota

            turns = rota(found, plan, given.rota, given.monitor)
        return call.result(RestoreResult, found, chosen=plan, rota=turns, known=inquiry.briefing)


def _by_hand(problem: RestorationProblem, call: Call) -> RestorationResult:
    from core.restoration.study import check

    network, given, purpose = problem.network, call.given, tr("Your plan")
    isolated = problem.outage(call.options).isolated
    state = switched(network, isolated, given.try_open, given.try_close, purpose)
    shed = network.bus_rows(given.try_shed, purpose)
    for name, bus in zip(given.try_shed, shed, strict=True):
        if bus not in network.demand_response.bus:
            raise InputError(
                tr("{purpose}: bus '{id}' has no block to shed.", purpose=purpose, id=name)
            )
    return check(problem, call.options, state.changed("shed", shed, True))


LOCATE = Study(
    "locate",
    mark("Where a fault can be, from a trip, calls and indicators, and what to do next."),
    LocationOptions,
    _PRESENT,
)


@LOCATE.function
def locate(network: Source, **keywords: Any) -> "LocateResult":
    """Return the sections in which a fault can be, and the best next moves to find it.

    Name the device that tripped with `relay`, or the buses that are reported off with `calls`.
    """
    from core.api.results.locate import LocateResult
    from core.drills.scenario import require_adviser
    from core.location.study import solve

    with calling(LOCATE, network, keywords) as call:
        options = call.options
        require_adviser(call.network)
        present = call.inquiry().present()
        return call.result(
            LocateResult, solve(present, options, call.given.monitor), present=present
        )


WINDOWS = Study(
    "windows",
    mark("When planned work does the least harm, and whom to notify."),
    WindowOptions,
    {
        shared.SITUATION: (*shared.FAULTS, *shared.PRESENT_STATE, shared.MAY_CLOSE),
        "": (
            Keyword(
                "window",
                "int",
                mark(
                    "Give the timetable and the list to notify of the window with this number [1]."
                ),
                1,
            ),
            path(
                "export",
                mark("Write the list to notify, the timetable and the windows as .xlsx or .csv."),
                TABLE_ENDINGS,
            ),
        ),
    },
)


@WINDOWS.function
def windows(network: Source, **keywords: Any) -> "WindowsResult":
    """Return the times at which planned work does the least harm, and whom to notify.

    `fault_bus` and `fault_branch` name the place of the work. The network needs profiles.
    """
    from core.api.results.windows import WindowsResult
    from core.work_windows.study import solve

    with calling(WINDOWS, network, keywords) as call:
        given, inquiry = call.given, call.inquiry()
        problem = inquiry.problem(given_faults(given), True, given.may_close)
        found = solve(problem, call.options, given.monitor)
        if (count := len(found.choices)) and not 1 <= given.window <= count:
            text = mark("--window must be from 1 to {count}, not {number}.")
            raise InputError(tr(text, count=count, number=given.window))
        chosen = found.choices[given.window - 1] if count else None
        more = {"chosen": chosen, "present": problem.present, "known": inquiry.briefing}
        return call.result(WindowsResult, found, **more)


_STORM_TABLES = {
    "damage": mark("The damage: branch or bus, repair_hours, and optionally skill and name."),
    "crew_table": mark("In place of --crews: name, and optionally start, shift and skills."),
    "mobile_generators": mark("Mobile generators: id, max_kva, and optionally start."),
    "travel_times": mark("Journeys that are not to be taken from the map: from, to, minutes."),
}
_STORM_INPUTS = {
    mark("The storm, in CSV files or workbooks"): (
        *(Keyword(name, "table", text) for name, text in _STORM_TABLES.items()),
        Keyword(
            "start",
            "time",
            mark("The time at which the schedule starts [that of --at, or else now]."),
        ),
    ),
    shared.SITUATION: (*shared.PRESENT_STATE, shared.MAY_CLOSE),
}
STORM = Study(
    "storm",
    mark("Which crew repairs what after a storm, and when each customer is back."),
    StormOptions,
    {
        **_STORM_INPUTS,
        mark("The order"): (
            flag("steps", mark("Show every step of the order, and each crew's sheet.")),
            path(
                "export",
                mark(
                    "Write the order, the crews' sheets and the times as "
                    ".pdf, .xlsx, .csv or .json."
                ),
                shared.REPORT_ENDINGS,
            ),
            path(
                "export_public",
                mark("Write the list to publish, alone, as .pdf, .xlsx or .csv."),
                shared.PRINTED_TABLE_ENDINGS,
            ),
            shared.FORM,
            shared.ORDER_NUMBER,
        ),
    },
)


@STORM.function
def storm(network: Source, **keywords: Any) -> "StormResult":
    """Plan the repairs of the `damage`, the crews and the switching, from the present state.

    Each of its tables is a path, a list of rows or a data frame. Without `damage`, the storm is
    what is left of an open incident's, or else the one that the study file or the sample holds.
    """
    from core import storm_inquiry
    from core.api.results.storm import StormResult

    with calling(STORM, network, keywords) as call:
        names = [each.name for group in _STORM_INPUTS.values() for each in group]
        passed = {name: vars(call.given)[name] for name in (*names, "order_number", "answers")}
        found = storm_inquiry.storm(
            call.network, form=call.read_form(), monitor=call.given.monitor, **passed, **call.chosen
        )
        return call.result(StormResult, found)
