"""What is wrong with the network, or worth a look, and where. No Qt."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.network.model import Network
from core.network.schema import Tables
from core.network.table_reader import Problem
from core.network.topology import Topology, components
from core.options import Option, describe
from core.powerflow.limits import Violation
from core.text import listing, mark, number, tr
from reconfig_desktop.cli.main import commands
from reconfig_desktop.model.selection import Element, Kind
from reconfig_desktop.model.unfinished import texts_of
from reconfig_desktop.studies.editor.edits import key_of

MOST_OF_A_KIND = 200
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


@dataclass(frozen=True)
class Finding:
    """An error stops every study; anything else is a warning."""

    text: str
    table: str
    row: int | None = None
    column: str | None = None
    elements: tuple[Element, ...] = ()
    is_error: bool = False


def element_columns(table: str) -> tuple[Kind, str] | None:
    """The kind of element that a row of the table is about, and the column that names it."""
    if table in ("conductor_types", "levels", "settings", "phase_regulators"):
        return None
    if table in ("branches", "switches", "phase_lines"):
        return "branch", "id" if table == "branches" else "branch"
    return "bus", "id" if table == "buses" else "bus"


def known_settings() -> dict[str, list[Option]]:
    """By name; studies may differ in what they allow under one name."""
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
        found.append(Finding(text, problem.table, row, problem.column, is_error=True))
    return found


def loops(topology: Topology) -> list[Finding]:
    branches, found = topology.network.branches, []
    for closing in topology.loop_branches[:MOST_OF_A_KIND].tolist():
        rows = topology.loop(closing)
        names = branches.ids(rows)
        text = tr("A closed loop, or two sources joined: branches {ids}.", ids=listing(names, 6))
        elements = tuple(Element("branch", name) for name in names)
        found.append(Finding(text, "branches", max(rows), "state", elements))
    return found


def unsupplied(topology: Topology) -> list[Finding]:
    """One for each group of buses that hang together."""
    network, dark = topology.network, np.flatnonzero(~topology.supplied)
    if not len(dark):
        return []
    groups = components(network, network.devices.closed)[dark]
    found = []
    for group in np.unique(groups)[:MOST_OF_A_KIND]:
        rows = dark[groups == group]
        names = network.buses.ids(rows)
        text = tr(
            "No source supplies these buses ({load} kW): {ids}.",
            load=number(network.buses.p_kw[rows].sum()),
            ids=listing(names, 6),
        )
        elements = tuple(Element("bus", name) for name in names)
        found.append(Finding(text, "buses", int(rows[0]), "id", elements))
    return found


def broken_limits(network: Network, violations: Sequence[Violation]) -> list[Finding]:
    found = []
    for violation in violations[:MOST_OF_A_KIND]:
        element = Element.violating(violation.kind, violation.element)
        table, column = ("buses", "id") if element.kind == "bus" else ("branches", "max_a")
        row, devices = element.row(network), network.devices
        if element.kind == "device" and row is not None:
            column = "pickup_a" if violation.kind == "pickup" else "breaking_ka"
            is_own = devices.row[row] < 0
            table, rows = ("branches", devices.branch) if is_own else ("switches", devices.row)
            row = int(rows[row])
        found.append(Finding(str(violation), table, row, column))
    return found


def wrong_settings(network: Network) -> Iterator[Finding]:
    known = known_settings() if network.settings else {}
    for row, (name, value) in enumerate(network.settings.items()):
        if name not in known:
            text = tr("No study has a setting '{name}'.", name=name[:40])
            yield Finding(text, "settings", row, "name")
        elif (causes := [_refusal(item, value) for item in known[name]]) and all(causes):
            yield Finding(causes[0], "settings", row, "value")


def _refusal(item: Option, value: str) -> str:
    try:
        item.check(item.parse(value))
    except InputError as error:
        return str(error)
    return ""
