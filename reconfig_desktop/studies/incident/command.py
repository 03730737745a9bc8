"""`reconfig incident`: work through the incidents of a study file, and report on them."""

import argparse
from contextlib import nullcontext, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from core.api.call import given_files
from core.api.keyword import Keyword
from core.api.results.rota import rota_blocks, rota_offer
from core.errors import InputError, WriteError
from core.files import write_all, written_together
from core.formats.form_file import read_form
from core.formats.held_study import held_study
from core.formats.load import collector_paused, import_study
from core.formats.study_file import SUFFIX, StudyFile, read_study
from core.formats.study_upgrade import left_to_mend
from core.login import login_name
from core.network.faults import Faults
from core.operations import locating, orders, turns
from core.operations.log import NO_INCIDENT
from core.operations.migrate import OLD_KEYS, read_room
from core.operations.order_in_hand import OrderInHand
from core.operations.parameters import Parameters
from core.operations.present import STUDY
from core.operations.room import ControlRoom
from core.operations.saved import reading, room_to_json
from core.operations.storm_order import StormInHand
from core.operations.watch import alarms, read_order, take_up, watch
from core.options import describe
from core.outage.safeguards import tagged_ids
from core.reliability_indices.options import ReliabilityOptions
from core.reports import incident as reports
from core.reports.briefing import Briefing
from core.reports.issued_order import job_document
from core.reports.order import steps_text
from core.reports.patrol import PatrolSheet
from core.reports.restoration import plans_sheet
from core.reports.sheet import Sheet
from core.reports.storm_incident import storm_json
from core.restoration.options import RestorationOptions
from core.restoration.result import suspect_json
from core.switching.order.saved import state_to_json
from core.text import joined, listing, mark, tr, use_currency
from reconfig_desktop.cli.command import (
    Output,
    StudyCommand,
    add_keywords,
    given_answers,
    given_options,
)
from reconfig_desktop.printing.export import (
    FORMATS,
    REPORT_FORMATS,
    TABLE_FORMATS,
    check_export_path,
    order_bytes,
    patrol_bytes,
    report_bytes,
)
from reconfig_desktop.studies.incident import (
    actions,
    drill_flags,
    job_flags,
    shift_flags,
    storm_flags,
)
from reconfig_desktop.studies.incident.ready import ready_blocks, ready_json
from reconfig_desktop.studies.rota_flags import check_rota, rota_files

#: A terminal shows this many of the last entries of a storm.
LATEST_ENTRIES = 12


(_SHORT_MINUTES,) = (each for each in describe(ReliabilityOptions) if each.name == "short_minutes")


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    text = tr("The incident to work on or report [the one worked on last].")
    parser.add_argument("--incident", metavar="N", type=int, help=text)
    text = tr("The name that goes into the log [the login name].")
    parser.add_argument("--operator", metavar="NAME", help=text)
    text = tr("Write the log, the orders as carried out and the outage report.")
    parser.add_argument("--export", metavar="FILE", help=text)
    text = tr("Write the order as .pdf, .xlsx, .csv, .json, .gpkg or .geojson.")
    parser.add_argument("--export-order", metavar="FILE", help=text)
    text = tr("The utility's form for orders, which the study keeps from now on.")
    parser.add_argument("--form", metavar="FILE", help=text)
    text = tr("Write the patrol sheet of the suspect area as .pdf, .xlsx or .csv.")
    parser.add_argument("--export-patrol", metavar="FILE", help=text)
    text = tr("Write the saved map of points, with rows proposed for the snapshot's others.")
    parser.add_argument("--export-points", metavar="FILE", help=text)
    text = tr("Show what the snapshot would change, and save nothing.")
    parser.add_argument("--preview", action="store_true", help=text)
    add_keywords(parser, replace(Keyword.of(_SHORT_MINUTES), default=None))
    actions.add_arguments(parser)
    job_flags.add_arguments(parser)
    shift_flags.add_arguments(parser)


def _run(arguments: argparse.Namespace) -> Output:
    searches = arguments.restore or arguments.prepare_job is not None or storm_flags.acts(arguments)
    with nullcontext() if searches else collector_paused():  # Only a search makes garbage.
        return _run_on_file(arguments)


def _run_on_file(arguments: argparse.Namespace) -> Output:
    """Nothing is saved unless every action can be taken, and every export written."""
    path = Path(arguments.network)
    if path.suffix.lower() != SUFFIX:
        raise InputError(
            tr("Incidents are kept in a study. Make one: reconfig convert NETWORK out.reconfig")
        )
    for export, formats in (
        (arguments.export, REPORT_FORMATS),
        (arguments.export_order, FORMATS),
        (arguments.export_patrol, TABLE_FORMATS),
    ):
        if export:
            check_export_path(export, formats)
    check_rota(arguments)
    _SHORT_MINUTES.check(arguments.short_minutes or 0)
    shift_flags.check_paths(arguments)
    actions.check_details(arguments)
    if arguments.export_points:
        return _export_points(path, arguments)
    if arguments.preview:
        return _work(path, read_study(path), arguments).output
    if _changes(arguments) or arguments.export_order or arguments.profiles:
        with held_study(path) as held:
            work = _work(path, held.read(), arguments)
            with written_together(work.exports):
                if arguments.profiles:
                    held.write(work.study)
                else:
                    held.write_studies(work.study.studies)
        return work.output
    work = _work(path, read_study(path), arguments)
    write_all(work.exports)
    if work.has_logged:  # An alarm. If it cannot be saved now, the next writer raises it again.
        with suppress(WriteError), held_study(path, wait_s=0) as held:
            if held.digest == work.study.digest:
                held.write_studies(work.study.studies)
    return work.output


def _changes(arguments: argparse.Namespace) -> bool:
    acts = any(each.acts(arguments) for each in (actions, job_flags, shift_flags))
    return acts or arguments.form is not None


def _export_points(path: Path, arguments: argparse.Namespace) -> Output:
    from core.formats.snapshot.point_map import write_point_map

    network = import_study(path, study := read_study(path), given_answers(arguments), None).network
    room, files = read_room(network, study.studies.get(STUDY, {})), given_files(arguments)
    if _changes(argparse.Namespace(**vars(arguments) | {"snapshot": None, "point_map": None})):
        raise InputError(tr("--export-points changes nothing, so it goes with no action."))
    points = files.proposed(room)
    write_point_map(arguments.export_points, points)
    text = tr(
        "Wrote {path}. Check its rows, and give it with --point-map.", path=arguments.export_points
    )
    return Output({"points": points.to_json()}, [text])


class _Work(NamedTuple):
    study: StudyFile
    exports: dict[str, bytes]
    output: Output
    has_logged: bool


def _work(path: Path, study: StudyFile, arguments: argparse.Namespace) -> _Work:
    """Take the actions and prepare the exports, in memory. Profiles become the study's own."""
    imported = import_study(path, study, given_answers(arguments), arguments.profiles)
    network = imported.network
    use_currency(network.settings.get("currency", ""))
    saved = study.studies.get(STUDY, {})
    room, given = read_room(network, saved), given_options(RestorationOptions, arguments)
    with reading():
        parameters = Parameters.from_json(room, saved.get("parameters"), saved.get("options", {}))
    entries, drill = len(room.log), drill_flags.resumed(room, arguments)
    known = len(drill.messages) if drill else 0
    room.lock = tuple(dict.fromkeys((*room.lock, *_options(room, parameters, given).lock)))
    room.operator = arguments.operator or login_name()
    if arguments.form is not None:
        room.use_form(read_form(arguments.form))
    for_jobs, arguments = arguments, job_flags.without_places(arguments)
    acts = actions.acts(arguments) or bool(arguments.start)
    is_closed = arguments.incident in {*room.log.incidents} - {i.number for i in room.incidents}
    is_filter = arguments.incident == NO_INCIDENT and shift_flags.reads_log(arguments) and not acts
    if arguments.incident is not None and (acts or not is_closed) and not is_filter:
        room.select(arguments.incident)
    if arguments.new:
        room.add_incident()
    number = arguments.incident if is_closed else room.current.number
    if not (acts or room.current.begun or is_closed) and room.log.incidents:
        number = room.log.last_incident
    had_order = bool(room.current.saved_order)
    take_up(room, own := room.current, found := read_order(room, own))
    is_refused = isinstance(found, str) and not arguments.restore
    if arguments.profiles:
        room.watched_key = None  # Every order is verified again under them.
    options = _options(room, parameters, given)
    review = actions.take_snapshot(room, options, arguments)
    if review:  # A multiplier that was typed for the tables' loads does not hold for these.
        parameters.forget("load_factor")
    actions.report(room, options, arguments)
    job = job_flags.apply(room, parameters, given, for_jobs)
    watch(room)
    options = _options(room, parameters, given)
    if arguments.restore and "at" in given:  # The incident's later plans are for that time too.
        parameters.lend(room, {"at": options.at})
    actions.switch(room, options, arguments)
    watch(room)
    rota = actions.adopt_rota(room, arguments)
    if acts and not is_closed and room.current.begun and not arguments.close:
        number = room.current.number  # A trip or a call may be another incident's.
    shift_flags.apply(room, number, arguments)
    briefing = Briefing.of(room, review)
    if room.current.number == number:
        situation = room.situation()
        area, advice = locating.area_of(situation, options), locating.advice(situation, options)
        if not drill or drill.has_adviser:
            briefing = replace(briefing, area=area, advice=advice)
    is_refused &= had_order and own is room.current
    stopped = room.current.alarm or (str(found) if is_refused else "")
    document = arguments.export_order and (
        job_document(room, job.job, job.order)
        if job and job.order
        else reports.order_document(room)
    )
    report = reports.IncidentReport.of(room, number, arguments.short_minutes)
    exports = rota_files(rota, arguments)
    exports |= shift_flags.exports(room, arguments)
    if arguments.export:
        exports[arguments.export] = report_bytes(arguments.export, report)
    if document:
        exports[arguments.export_order] = order_bytes(arguments.export_order, document)
    if arguments.export_patrol:
        patrol = PatrolSheet.of(room, briefing.area, briefing.advice)
        exports[arguments.export_patrol] = patrol_bytes(arguments.export_patrol, patrol)
    state = {key: value for key, value in saved.items() if key not in OLD_KEYS} | room_to_json(room)
    state |= {"options": parameters.of(room), "parameters": parameters.to_json()}
    state = {key: value for key, value in state.items() if value is not None}
    study = replace(study, tables=imported.tables, studies={**study.studies, STUDY: state})
    remarks = left_to_mend(imported.tables, imported.report)
    output = _output(room, report, briefing, stopped, arguments.json)
    if rota:
        output = Output(
            output.json | {"rota": rota.to_json()}, [*output.blocks, *rota_blocks(rota)]
        )
    if job and not arguments.json:
        blocks = job_flags.blocks(room, job, bool(arguments.check_job))
        blocks += [tr("ALARM: {text}", text=text) for text in output.json["alarms"]]
        output = replace(output, blocks=[block for block in blocks if block])
    output = shift_flags.output(room, replace(output, remarks=remarks), arguments)
    output = drill_flags.output(drill, known, output) if drill else output
    return _Work(study, exports, output, len(room.log) > entries)


def _options(room: ControlRoom, saved: Parameters, given: dict[str, Any]) -> RestorationOptions:
    """Return the current incident's saved options, with the flags in their place."""
    with reading():
        known = {item.name for item in describe(RestorationOptions)} - {"prove"}
        chosen = {name: value for name, value in saved.of(room).items() if name in known}
        return RestorationOptions.for_network(room.network, **chosen | given)


def _output(
    room: ControlRoom,
    report: reports.IncidentReport,
    briefing: Briefing,
    stopped: str,
    as_json: bool,
) -> Output:
    order = room.current.order if room.current.number == report.incident else None
    line = order.left[0] if order and order.left and orders.is_current(room) else None
    tagged, warnings = (
        tagged_ids(room.situation().safeguards),
        actions.warnings(room) if order else [],
    )
    blocks: list[str | Sheet] = [joined([report.title, reports.who_is_off(room)], ": ")]
    raised = list(dict.fromkeys((*alarms(room), *briefing.alarms)))
    own = next((each for each in room.incidents if each.number == report.incident), None)
    suspects = suspect_json(room.network, own.faults if own else Faults())
    sheets = [report.log_sheet(), report.outage_sheet()]
    if own and own.storm:  # Its whole log would bury what is new.
        sheets = [replace(sheets[0], rows=sheets[0].rows[-LATEST_ENTRIES:])]
    blocks += [sheet for sheet in sheets if sheet.rows]
    blocks += [] if as_json else [*briefing.snapshot_blocks(), *briefing.search_blocks()]
    blocks += storm_flags.blocks(room) if own is room.current and not as_json else []
    blocks.append(tr("Tagged: {ids}.", ids=listing(tagged, 100)) if tagged else "")
    if as_json:  # The list of plans would have each of them solved for a whole day.
        blocks = []
    elif order and line and order.plan not in order.acknowledged:
        blocks += _order_blocks(room, order, warnings)
        blocks.append(tr("Begin with --acknowledge."))
    elif order and line:
        blocks += ready_blocks(room, order)
    elif stopped and stopped not in raised:
        blocks.append(joined([tr("Stop: the order no longer holds."), stopped]))
    waiting = room.unconfirmed_steps(own) if own else []
    blocks += [] if stopped else waiting
    blocks += [tr("ALARM: {text}", text=text) for text in raised]
    ready = ready_json(room, order) if order and line else []
    data = report.to_json() | {
        **briefing.to_json(),
        **suspects,
        "turns": turns.listed(own.turns) if own else [],
        "open_incidents": [each.number for each in room.incidents if each.begun],
        "present": state_to_json(room.network, room.state),
        "storm": storm_json(room, own) if own and as_json else None,
        "tagged": list(tagged),
        "unconfirmed_steps": waiting,
        "warnings": warnings,
        "next_step": ready[0] if ready else None,
        "ready_steps": ready,
        "done_steps": list(order.done) if order else [],
        "stopped": None if line else stopped or None,
        "alarms": raised,
        "failed": list(room.failed),
        "unexplained": list(room.unexplained),
    }
    return Output(data, [block for block in blocks if block])


def _order_blocks(room: ControlRoom, order: OrderInHand, warnings: list[str]) -> list[str | Sheet]:
    """Return what is read before an order is begun. A storm's has too many steps to show."""
    read = "\n".join(tr("Warning: {text}", text=text) for text in warnings)
    if isinstance(order, StormInHand):
        count = len(order.replay.lines)
        return [
            tr("Steps in the order: {count}. Write them with --export-order.", count=count),
            read,
        ]
    number = order.result.every_plan.index(order.plan) + 1
    title = tr("Switching order of plan {number}", number=number)
    steps = steps_text(room.network, order.plan.order, title, room.form.wording)
    offer = "" if room.current.turns else rota_offer(order.result, order.plan)
    return [plans_sheet(order.result), steps, read, offer]


COMMAND = StudyCommand(
    "incident",
    mark("Work through an incident in a study file, and report on it."),
    RestorationOptions,
    _run,
    _add_arguments,
)
