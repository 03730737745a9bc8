"""What is wrong with the tables and the settings, and where. `core.checking` finds the rest."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from core.checking.finding import Finding
from core.edits.rows import key_of
from core.errors import InputError
from core.network.model import Network
from core.network.schema import Tables
from core.network.table_reader import Problem
from core.options import Option, describe
from core.text import mark, tr
from reconfig_desktop.cli.main import commands
from reconfig_desktop.model.selection import Kind
from reconfig_desktop.model.unfinished import texts_of

MOST_OF_A_KIND = 200
#: This kind of finding stops every study. Any other is a warning.
ERROR = "error"
TITLES = {
    "buses": mark("Buses"),
    "branches": mark("Branches"),
    "switches": mark("Switches"),
    "conductor_types": mark("Conductor types"),
    "sources": mark("Sources"),
    "generators": mark("Generators"),
    "demand_response": mark("Contracts"),
    "levels": mark("Levels"),
    "settings": mark("Settings"),
    "phase_lines": mark("Conductors"),
    "phase_windings": mark("Windings"),
    "phase_loads": mark("Loads"),
    "phase_shunts": mark("Shunts"),
    "phase_regulators": mark("Regulators"),
}


def element_columns(table: str) -> tuple[Kind, str] | None:
    """Return the kind of element that a table's rows are about, and the column that names it."""
    if table in ("conductor_types", "levels", "settings", "phase_regulators"):
        return None
    if table in ("branches", "switches", "phase_lines"):
        return "branch", "id" if table == "branches" else "branch"
    return "bus", "id" if table == "buses" else "bus"


def known_settings() -> dict[str, list[Option]]:
    """Return the studies' options by name. Studies may differ in what they allow under one name."""
    found: dict[str, list[Option]] = {"currency": []}
    for command in commands().values():
        for item in describe(command.options):
            found.setdefault(item.name, []).append(item)
    return found


def errors(tables: Tables, problems: Sequence[Problem]) -> list[Finding]:
    keys = {table: texts_of(tables, table, key_of(table)) for table in {p.table for p in problems}}
    found = []
    for problem in problems:
        table, row, cause = tr(TITLES[problem.table]), problem.row, problem.cause
        if row is None:
            text = f"{table}: {cause}"
        elif name := keys[problem.table][row]:
            text = f"{table}, {name[:40]}: {cause}"
        else:
            text = tr("{table}, row {row}: {cause}", table=table, row=row + 1, cause=cause)
        found.append(Finding(ERROR, text, problem.table, row=row, column=problem.column))
    return found


def first(found: Iterable[Finding]) -> list[Finding]:
    """Return the findings that the editor's list has room for."""
    return list(islice(found, MOST_OF_A_KIND))


def wrong_settings(network: Network) -> Iterator[Finding]:
    known = known_settings() if network.settings else {}
    for row, (name, value) in enumerate(network.settings.items()):
        if name not in known:
            text = tr("No study has a setting '{name}'.", name=name[:40])
            yield Finding("setting", text, "settings", row=row, column="name")
        elif (causes := [_refusal(item, value) for item in known[name]]) and all(causes):
            yield Finding("setting", causes[0], "settings", row=row, column="value")


def _refusal(item: Option, value: str) -> str:
    try:
        item.check(item.parse(value))
    except InputError as error:
        return str(error)
    return ""
