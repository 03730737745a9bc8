"""The flags of `reconfig incident` for a storm: its damage and crews, and what befalls them."""

import argparse
from dataclasses import replace
from datetime import datetime

from core.errors import InputError, ReconfigError, must_be
from core.operations import storms
from core.operations.restoration_times import minutes_adrift
from core.operations.room import ControlRoom
from core.operations.storm_record import storm_options
from core.reports.sheet import Sheet, first_rows
from core.reports.storm_incident import adrift_text, storm_sheets
from core.restoration.options import RestorationOptions
from core.storms.problem import Crew, StormProblem
from core.text import joined, mark, tr
from reconfig_desktop.cli.command import given_answers
from reconfig_desktop.studies.incident.flags import add_flags, given_flags

#: A terminal shows this many rows of a table.
MOST_ROWS = 25
#: By the name that the storm's reader has for each.
_TABLES = {
    "damage": ("--damage", mark("Damage to add. The first makes the incident a storm.")),
    "crews": ("--crew-table", mark("Crews to add, in place of --crews.")),
    "mobile_generators": ("--mobile-generators", mark("Mobile generators to add.")),
    "travel_times": (
        "--travel-times",
        mark("With the first damage: journeys that are not by the map."),
    ),
}
_EVENTS = {
    "--add-crew": ("NAME[=BUS]", mark("Another crew is available from now on, at this bus.")),
    "--repair-begun": ("ID=CREW", mark("This crew has begun to repair that damage.")),
    "--repair-left": ("ID=HOURS", mark("The repair of that damage needs so many more hours.")),
    "--repaired": ("IDS", mark("The repair of this damage is finished.")),
    "--lose-crew": ("NAME", mark("This crew is no longer available.")),
}
_FLAGS = {flag: ("FILE", text) for flag, text in _TABLES.values()} | _EVENTS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_flags(parser.add_argument_group(tr("A storm, which each of these plans again")), _FLAGS)


def acts(arguments: argparse.Namespace) -> bool:
    return bool(given_flags(arguments, _FLAGS))


def report(room: ControlRoom, options: RestorationOptions, arguments: argparse.Namespace) -> None:
    """Take in the tables, and then the events."""
    storm = room.current.storm
    given = _tables(room, arguments, storm.start if storm else room.clock())
    if given and not storm and given.damage:
        chosen = storm_options(vars(options))
        storms.begin(room, given.damage, given.crews, chosen, given.generators, given.journeys)
    elif given:
        if storm and given.journeys:
            raise InputError(tr("The travel times are given with a storm's first damage."))
        for crew in given.crews:
            storms.add_crew(room, crew)
        for generator in given.generators:
            storms.add_generator(room, generator)
        if given.damage or given.journeys:
            storms.add_damage(room, given.damage)
    if arguments.add_crew is not None:
        name, _, bus = arguments.add_crew.partition("=")
        storms.add_crew(room, Crew(name, bus.strip()))
    if arguments.repair_begun is not None:
        storms.begin_repair(room, *_pair(arguments.repair_begun, "--repair-begun"))
    if arguments.repair_left is not None:
        name, hours = _pair(arguments.repair_left, "--repair-left")
        try:
            storms.delay_repair(room, name, float(hours.replace(",", ".")))
        except ValueError:
            raise InputError(must_be("--repair-left", "ID=HOURS", arguments.repair_left)) from None
    for name in arguments.repaired:
        storms.finish_repair(room, name)
    if arguments.lose_crew is not None:
        storms.lose_crew(room, arguments.lose_crew)


def replan(room: ControlRoom, is_asked: bool) -> None:
    """Unless a new order `is_asked` for outright, the news is recorded even without one."""
    try:
        storms.adopt(room, storms.replanning(room)(None))
    except ReconfigError as error:
        if is_asked:
            raise
        room.write("alarm", joined([tr("The storm could not be planned again."), str(error)]))


def blocks(room: ControlRoom) -> list[str | Sheet]:
    sheets = (first_rows(sheet, MOST_ROWS) for sheet in storm_sheets(room, room.current))
    return [*sheets, adrift_text(minutes_adrift(room, room.current))]


def _tables(
    room: ControlRoom, arguments: argparse.Namespace, start: datetime
) -> StormProblem | None:
    paths = {
        name: vars(arguments)[flag[2:].replace("-", "_")] for name, (flag, _) in _TABLES.items()
    }
    if all(path is None for path in paths.values()):
        return None
    from core.formats.report import ImportReport
    from core.formats.storm.tables import StormTables

    tables = StormTables.read(room.built, paths, ImportReport(answers=given_answers(arguments)))
    problem, now = tables.problem(room.present(), room.clock()), room.clock()
    return _later(problem, (now - start).total_seconds() / 60)


def _later(problem: StormProblem, minutes: float) -> StormProblem:
    """A table's times count from now, and a storm's from its start."""
    return replace(
        problem,
        damage=tuple(replace(d, ready_minute=d.ready_minute + minutes) for d in problem.damage),
        crews=tuple(
            replace(
                c,
                shift_start_minute=c.shift_start_minute + minutes,
                shift_end_minute=c.shift_end_minute + minutes,
            )
            for c in problem.crews
        ),
        generators=tuple(
            replace(g, ready_minute=g.ready_minute + minutes) for g in problem.generators
        ),
    )


def _pair(text: str, flag: str) -> tuple[str, str]:
    name, equals, value = text.rpartition("=")
    if not equals:
        raise InputError(must_be(flag, _EVENTS[flag][0], text))
    return name.strip(), value.strip()
