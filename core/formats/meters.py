"""Profiles from a file of their own, such as a meter export, and what they belong to."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from core.errors import InputError
from core.formats.limits import unreadable
from core.formats.report import ImportReport, note
from core.formats.tables.csv_folder import read_profiles
from core.formats.tables.profiles import UNIT
from core.network.profiles import Profiles
from core.network.schema import PROFILE_COLUMNS, PROFILES, Cell, Table, Tables, cell_text
from core.text import mark, tr

#: Each unit in kW, or in kWh.
_KILO = {"w": 1e-3, "kw": 1.0, "mw": 1e3, "wh": 1e-3, "kwh": 1.0, "mwh": 1e3}
#: A column with no unit is taken for factors if none is larger.
MOST_FACTOR = 3.0


def with_profiles(tables: Tables, path: Path, report: ImportReport) -> Tables:
    """The tables with these profiles in place of any others.

    A column with the id of a bus or a generator becomes its profile. If it is in kW or kWh, it is
    divided by that element's `p_kw`.
    """
    try:
        if path.suffix.lower() in (".xlsx", ".xlsm"):
            from core.formats.tables.workbook import read_profile_book

            profiles = read_profile_book(path, report)
        else:
            profiles = read_profiles(path, report)
    except OSError as error:
        raise unreadable(path, error) from None
    tables = {name: replace(t, columns=dict(t.columns)) for name, t in tables.items()}
    named = {c for t, key in PROFILE_COLUMNS.values() for c in _texts(tables, t, key)}
    named |= {term.rpartition("*")[2] for cell in named for term in cell.split(" + ")}
    owners = {
        name: (table, row)
        for table in ("generators", "buses")
        for row, name in enumerate(_texts(tables, table, "id"))
    }
    is_measured = "meter_unit" in report.answers or (abs(profiles.factors) > MOST_FACTOR).any()
    names, scale, strays = [], np.ones((len(profiles), len(profiles.names))), []
    for at, header in enumerate(profiles.names):
        unit = None if header in named or header in owners else UNIT.search(header)
        name = header[: unit.start()].strip(" _") if unit else header
        names.append(name if name and name not in names else header)
        # A study file keeps a meter's readings under its element's id. They may be read anew.
        is_meter = name in owners and _profile_of(tables, *owners[name]) == name and is_measured
        if name not in owners or (name in named and not unit and not is_meter):
            strays += [] if name in named else [header]
            if unit and name in named:
                raise InputError(_no_owner(path, header))
            continue
        table, row = owners[name]
        word = unit[1].lower() if unit else _unit(path, profiles, at, report)
        if word in _KILO:
            p_kw = _base_kw(tables[table], row, path, name)
            hours = np.diff(profiles.elapsed) / 60 if word.endswith("h") else 1
            scale[:, at] = _KILO[word] / hours / p_kw
        _set(tables[table], "profile", row, names[-1])
        if "q_profile" in tables[table].columns:
            _set(tables[table], "q_profile", row, None)
    if len(strays) == len(names):
        raise InputError(_no_owner(path, strays[0]))
    note(
        report.left_out,
        mark("Columns of {file} that nothing uses: {names}."),
        strays,
        file=path.name,
    )
    profiles = replace(profiles, names=tuple(names), factors=profiles.factors * scale)
    return tables | {PROFILES: Table(profiles=profiles)}


def _no_owner(path: Path, header: str) -> str:
    return tr(
        "{file}: no bus or generator is called '{id}'. Head each column with such an id, or with "
        "the name of a profile of factors that the tables use.",
        file=path.name,
        id=header,
    )


def _unit(path: Path, profiles: Profiles, at: int, report: ImportReport) -> str:
    if "meter_unit" not in report.answers and not (abs(profiles.factors) > MOST_FACTOR).any():
        if (line := tr("The values of {file} are factors.", file=path.name)) not in report.assumed:
            report.assumed.append(line)
        return "factor"
    header = profiles.names[at]
    question = tr(
        "{file}: the column '{header}' names no unit. Which is it in?",
        file=path.name,
        header=header,
    )
    return report.ask("meter_unit", question, {"kw": "kW", "kwh": "kWh", "factor": tr("Factors")})


def _base_kw(table: Table, row: int, path: Path, name: str) -> float:
    cells = table.columns.get("p_kw", [])
    if row < len(cells) and isinstance(p_kw := cells[row], float) and p_kw:
        return p_kw
    text = tr("{file}: '{id}' has no p_kw in the tables to scale.", file=path.name, id=name)
    raise InputError(text)


def _profile_of(tables: Tables, table: str, row: int) -> str:
    cells = tables[table].columns.get("profile", [])
    return cell_text(cells[row]) if row < len(cells) else ""


def _texts(tables: Tables, table: str, column: str) -> list[str]:
    return list(map(cell_text, tables.get(table, Table()).columns.get(column, [])))


def _set(table: Table, column: str, row: int, cell: Cell) -> None:
    table.columns[column] = cells = table.cells(column)
    cells[row] = cell
