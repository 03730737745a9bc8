"""The flags of `reconfig incident` for the board, the log, the handover and the outage report."""

import argparse
from datetime import datetime, timedelta
from typing import Any

from core.codec import encode
from core.errors import InputError
from core.operations import permits, shift
from core.operations.board import board
from core.operations.log import KINDS
from core.operations.room import ControlRoom
from core.operations.times import nearest
from core.reports.board import board_sheet, job_json
from core.reports.handover import Handover, sign_over
from core.reports.log import Filter, LogExtract
from core.reports.sheet import Sheet
from core.text import listing, mark, tr
from reconfig_desktop.cli.command import Output
from reconfig_desktop.printing.export import REPORT_FORMATS, check_export_path, report_bytes
from reconfig_desktop.studies.incident.flags import add_flags, given_flags

_REPORT = {
    "--cause": ("TEXT", mark("The cause: your own words, or a usual one such as vegetation.")),
    "--equipment": ("TEXT", mark("The equipment that failed.")),
    "--sign-off": (
        "[NAME]",
        mark("The outage report is signed off, by this person [the operator]."),
    ),
}
_SHIFT = {
    "--shift-note": ("TEXT", mark("Add a note that belongs to no incident.")),
    "--sign-over": ("NAME", mark("Hand the shift over to this operator.")),
}
_VIEWS = {
    "--board": ("", mark("Show every open incident and job.")),
    "--handover": ("FILE", mark("Write the handover sheet as .pdf, .xlsx, .csv or .json.")),
    "--log": ("", mark("Show the whole log. With --incident 0: what belongs to no incident.")),
    "--export-log": ("FILE", mark("Write the log as .pdf, .xlsx, .csv or .json.")),
}
_FILTERS = {
    "--search": ("TEXT", mark("Only the entries that have all these words.")),
    "--log-kind": ("KINDS", mark("Only the entries of these kinds.")),
    "--log-operator": ("NAME", mark("Only this operator's entries.")),
    "--since": ("TIME", mark("Only the entries from this time on.")),
    "--until": ("TIME", mark("Only the entries up to this time.")),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_flags(parser.add_argument_group(tr("Outage report")), _REPORT)
    add_flags(parser.add_argument_group(tr("The shift")), _SHIFT | _VIEWS | _FILTERS)


def acts(arguments: argparse.Namespace) -> bool:
    return bool(given_flags(arguments, _REPORT | _SHIFT))


def reads_log(arguments: argparse.Namespace) -> bool:
    return bool(arguments.log or arguments.export_log or given_flags(arguments, _FILTERS))


def check_paths(arguments: argparse.Namespace) -> None:
    for path in filter(None, (arguments.handover, arguments.export_log)):
        check_export_path(path, REPORT_FORMATS)


def apply(room: ControlRoom, incident: int, arguments: argparse.Namespace) -> None:
    if arguments.cause is not None or arguments.equipment is not None:
        shift.give_cause(room, incident, arguments.cause or "", arguments.equipment or "")
    if arguments.sign_off is not None:
        shift.sign_off(room, incident, arguments.sign_off)
    if arguments.shift_note:
        shift.add_note(room, arguments.shift_note)
    if arguments.sign_over is not None:
        sign_over(room, arguments.sign_over)


def exports(room: ControlRoom, arguments: argparse.Namespace) -> dict[str, bytes]:
    documents: dict[str, Handover | LogExtract] = {}
    if arguments.handover:
        documents[arguments.handover] = Handover.of(room)
    if arguments.export_log:
        documents[arguments.export_log] = LogExtract.of(room, _filter(room, arguments))
    return {path: report_bytes(path, each) for path, each in documents.items()}


def output(room: ControlRoom, incident: Output, arguments: argparse.Namespace) -> Output:
    """Add the whole room to an incident's JSON. The board and the log replace its text."""
    rows, blocks = board(room), list[str | Sheet]()
    data: dict[str, Any] = {
        "board": [row.to_json() for row in rows],
        "jobs": [job_json(job) for job in room.jobs],
        "permits": [encode(p) for p in permits.in_force(room)],
        "no_remote": list(room.no_remote),
    }
    if arguments.board:
        blocks.append(
            board_sheet(rows, room.clock()) if rows else tr("No incident or job is open.")
        )
    if reads_log(arguments):
        extract = LogExtract.of(room, _filter(room, arguments))
        data["log"] = extract.to_json()["log"]
        blocks += extract.sheets() if arguments.log or not arguments.export_log else []
    if blocks:
        blocks += [tr("ALARM: {text}", text=text) for text in incident.json["alarms"]]
    written = filter(None, (arguments.handover, arguments.export_log))
    blocks = [*(blocks or incident.blocks), *(tr("Saved {path}", path=path) for path in written)]
    return Output(incident.json | data, blocks, incident.remarks)


def _filter(room: ControlRoom, arguments: argparse.Namespace) -> Filter:
    if unknown := [kind for kind in arguments.log_kind if kind not in KINDS]:
        text = tr(
            "The log has no kind '{kind}'. It has {kinds}.",
            kind=unknown[0],
            kinds=listing(KINDS, 50),
        )
        raise InputError(text)
    since = _past(room.clock(), arguments.since)
    until = _past(room.clock(), arguments.until)
    if since and until and until < since and "-" not in arguments.until:
        until += timedelta(days=1)
    return Filter(
        arguments.search or "",
        arguments.incident,
        arguments.log_kind,
        arguments.log_operator or "",
        since,
        until and until + timedelta(seconds=59),
    )


def _past(now: datetime, text: str | None) -> datetime | None:
    """A time of day with no date is the last that the clock showed."""
    return nearest(now - timedelta(hours=11, minutes=59, seconds=59), text) if text else None
