"""The series in a meter export: whose each is, what it measures, and in which rows."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.errors import InputError, is_unknown
from core.formats.meters.owners import Owner, Owners
from core.formats.report import Question, QuestionError, note
from core.formats.tables.channels import (
    OTHER,
    UNITS,
    Channel,
    channel,
    names_quantity,
    names_unit,
    names_value,
)
from core.formats.tables.numbers import NOTHING
from core.formats.tables.readings import Readings
from core.network.columns import Floats, Ints
from core.network.schema import cell_text
from core.text import mark, tr

#: A column with no unit is taken for factors if none is larger.
MOST_FACTOR = 3.0
_NO_OWNER = mark("No bus or generator has the meter's id.")
_NO_POWER = mark("They measure something other than power or energy.")
_TWICE = mark("The meter gives its power as well as its energy.")
_NO_KVAR = mark("The element has no q_kvar in the tables to scale.")


@dataclass(frozen=True, eq=False)
class Series:
    """One channel of one meter. With no `owner`, it is a profile of factors that the tables name.

    Values that have a unit are in kW, kWh, kvar or kvarh. With no `rows`, it has every row.
    """

    name: str
    owner: Owner | None
    channel: Channel
    values: Floats
    rows: Ints | None = None


@dataclass(frozen=True, eq=False)
class _MeterCells:
    """The cells of one column that are all of one meter and channel."""

    name: str
    channel: Channel
    column: int
    rows: Ints | None


def find_series(table: Readings, owners: Owners) -> list[Series]:
    """Return the series that the network has a use for, and report all else as left out."""
    found = _in_columns(table, owners) if table.meter is None else _in_rows(table)
    # A row with no reading may have no unit either.
    found = [f for f in found if f.channel.unit or not np.isnan(_cells(table, f)).all()] or found
    report, parts = table.report, defaultdict(list)
    is_nameless = table.meter is None and not any(owners.is_known(each.name) for each in found)
    is_nameless &= "meter" in report.answers or any(names_quantity(each.name) for each in found)
    if is_nameless:
        name, columns = _asked_owner(table, owners), _load_columns(table)
        found = [_of_whole_header(table, each, name) for each in found if each.column in columns]
    is_large = any(
        (abs(_cells(table, each)) > MOST_FACTOR).any() for each in found if not each.channel.unit
    )
    is_measured = is_large or is_nameless or "meter_unit" in report.answers
    used, strays, left = set(), [], []
    for each in found:
        owner, profile, own = owners.find(each.name), owners.profile(each.name), each.channel
        # A study file keeps a meter's readings under its element's id. They may be read anew.
        is_meter = owner and cell_text(owners.cell(owner, "profile")) == profile and is_measured
        if profile and not own.unit and not is_meter:
            owner = None
        elif own.unit == OTHER:
            left.append((each, _NO_POWER))
            continue
        elif not owner:
            if profile:
                raise InputError(_no_owner(table, each))
            left.append((each, _NO_OWNER))
            strays.append(each)
            continue
        elif own.is_reactive and (owner.table != "buses" or not owners.size(owner, "q_kvar")):
            left.append((each, _NO_KVAR))
            continue
        elif not own.unit:
            own = replace(own, unit=_unnamed_unit(table, each, is_measured))
        values = _cells(table, each) * UNITS.get(own.unit, 1)
        key = (owner.id if owner else profile, own.is_reactive, own.is_export)
        parts[key].append((each, Series(key[0], owner, own, values, each.rows)))
    if not parts:
        raise InputError(_no_owner(table, (strays or found)[0]))
    series = []
    for rivals in parts.values():
        kept = [pair for pair in rivals if not pair[1].channel.is_energy] or rivals
        if len({each.column for each, _ in rivals}.intersection(_answered(table))) > 1 and (
            kept != rivals
        ):
            raise InputError(f"{table.origin}: " + tr("power and energy cannot be added."))
        left += [(pair[0], _TWICE) for pair in rivals if pair not in kept]
        columns = _chosen(table, list(dict.fromkeys(each.column for each, _ in kept)), found)
        used.update(columns)
        terms = [_as_one([one for each, one in kept if each.column == at]) for at in columns]
        series.append(terms[0] if len(terms) == 1 else _added(terms, len(table.values)))
    _say_left_out(table, left, used)
    return series


def _asked_owner(table: Readings, owners: Owners) -> str:
    """Ask whose meter it is. A customer's own download holds one, which its headers do not name."""
    question = tr(
        "{file}: no header has the id of a bus or generator. If the file is of one meter, whose "
        "is that?",
        file=table.origin,
    )
    name = table.report.ask("meter", question, {id_: id_ for id_ in owners.sized()}, is_open=True)
    if not owners.find(name):
        raise InputError(f"{table.origin}: {is_unknown('meter', name)}")
    return name


def _of_whole_header(table: Readings, found: _MeterCells, name: str) -> _MeterCells:
    """Return the cells under `name`, with their channel read from the whole header.

    What was taken for the meter's id may say which way the power flows.
    """
    whole, own = channel(table.headers[found.column]), found.channel
    own = Channel(own.unit, own.is_export or whole.is_export, own.is_register or whole.is_register)
    return replace(found, name=name, channel=own)


def _answered(table: Readings) -> list[int]:
    """Return the columns that the user has named, with + between them."""
    if not (answer := table.report.answers.get("reading")):
        return []
    columns = {table.headers[at]: at for at in table.columns}
    names = [answer] if answer in columns else [name.strip() for name in answer.split("+")]
    for name in (name for name in names if name not in columns):
        raise InputError(f"{table.origin}: {is_unknown('reading', name)}")
    return [columns[name] for name in dict.fromkeys(names)]


def _chosen(table: Readings, columns: list[int], found: Sequence[_MeterCells] = ()) -> list[int]:
    """Return the columns that hold the load, and ask if there are several.

    The question offers the meter's other columns too, as the answer must name them all.
    """
    if len(columns) == 1:
        return columns
    if named := [at for at in _answered(table) if at in columns]:
        return named
    question = tr(
        "{file}: which column holds the load? To add several, such as tariffs, join them with +.",
        file=table.origin,
    )
    meters = {each.name for each in found if each.column in columns}
    offered = [*columns, *(each.column for each in found if each.name in meters)]
    names = {table.headers[at]: table.headers[at] for at in offered}
    raise QuestionError(Question("reading", question, names, is_open=True))


def _load_columns(table: Readings) -> list[int]:
    """Return the columns that may hold the load, where all the columns are of one meter."""
    if answered := _answered(table):
        return answered
    headers, is_empty = table.headers, np.isnan(table.values).all(axis=0)
    filled = np.array(table.columns)[~is_empty | is_empty.all()].tolist()
    units = {at: channel(f"{headers[at]} {table.cell_units[at]}").unit for at in filled}
    plain = [at for at in filled if not units[at]] or filled
    return [at for at in filled if units[at] in UNITS] or _chosen(
        table, [at for at in plain if names_value(headers[at])] or plain
    )


def _added(terms: list[Series], count: int) -> Series:
    """Return the sum of several series.

    Tariffs may take turns, with one cell filled in each row. Otherwise an empty cell is a gap.
    """
    values = np.full((len(terms), count), np.nan)
    for own, term in zip(values, terms, strict=True):
        own[slice(None) if term.rows is None else term.rows] = term.values
    filled = (~np.isnan(values)).sum(axis=0)
    total = np.fmax.reduce(values) if filled.max() == 1 else values.sum(axis=0)
    if terms[0].rows is None:
        return replace(terms[0], values=total)
    rows = np.unique(np.concatenate([term.rows for term in terms if term.rows is not None]))
    return replace(terms[0], values=total[rows], rows=rows)


def _cells(table: Readings, found: _MeterCells) -> Floats:
    column = table.values[:, table.columns.index(found.column)]
    return column if found.rows is None else column[found.rows]


def _described(
    table: Readings, column: int, text: str, cells: dict[int, str], row: int = 0
) -> Channel:
    """Return what a reading measures. A row's own cells take precedence over the header.

    Of several columns of units, the nearest is the reading's, and that on its right if two are.
    """
    units = [at for at in cells if names_unit(table.headers[at])]
    units.sort(key=lambda at: abs(at - column - 0.25))
    cells = {at: cell for at, cell in cells.items() if at not in units[1:]}
    own = channel(" ".join([text, table.cell_units[column], *cells.values()]))
    for at, cell in cells.items():
        if names_unit(table.headers[at]) and cell.lower() not in ("", "pu", "p.u.", *NOTHING):
            if not (unit := channel(f"({cell})").unit):
                raise InputError(f"{table.place(row)}: {is_unknown(table.headers[at], cell)}")
            own = replace(own, unit=unit)
    return (
        replace(own, is_export=True) if any(channel(c).is_export for c in cells.values()) else own
    )


def _in_columns(table: Readings, owners: Owners) -> list[_MeterCells]:
    found = []
    for column in table.columns:
        name, rest = owners.split(table.headers[column])
        if not table.described:
            found.append(_MeterCells(name, _described(table, column, rest, {}), column, None))
        for _, cells, rows in table.series():
            found.append(
                _MeterCells(name, _described(table, column, rest, cells, rows[0]), column, rows)
            )
    return found


def _in_rows(table: Readings) -> list[_MeterCells]:
    headers, columns = table.headers, _load_columns(table)
    return [
        _MeterCells(name, _described(table, column, headers[column], cells, rows[0]), column, rows)
        for name, cells, rows in table.series()
        for column in columns
    ]


def _as_one(parts: list[Series]) -> Series:
    """Return as one series the rows that differ only in their description, as kW and MW do."""
    if len(parts) == 1:
        return parts[0]
    rows = np.concatenate([part.rows for part in parts if part.rows is not None])
    values, order = np.concatenate([part.values for part in parts]), np.argsort(rows)
    return replace(parts[0], values=values[order], rows=rows[order])


def _unnamed_unit(table: Readings, found: _MeterCells, is_measured: bool) -> str:
    report, file = table.report, table.origin
    if not is_measured:
        if (line := tr("The values of {file} are factors.", file=file)) not in report.assumed:
            report.assumed.append(line)
        return ""
    question = tr(
        "{file}: the column '{header}' names no unit. Which is it in?",
        file=file,
        header=table.headers[found.column],
    )
    choices = {"kw": "kW", "kwh": "kWh", "w": "W", "wh": "Wh", "mw": "MW", "mwh": "MWh"}
    answer = report.ask("meter_unit", question, choices | {"factor": tr("Factors")})
    return answer if answer in UNITS else ""


def _no_owner(table: Readings, found: _MeterCells) -> str:
    return tr(
        "{file}: no bus or generator is called '{id}'. Head each column with such an id, or with "
        "the name of a profile of factors that the tables use.",
        file=table.origin,
        id=table.headers[found.column] if table.meter is None else found.name,
    )


def _say_left_out(table: Readings, left: list[tuple[_MeterCells, str]], used: set[int]) -> None:
    """Report what is left out: a whole column as unread, and part of one by its count of rows."""
    dropped = defaultdict(list)
    for each, reason in left:
        if each.column in used and each.rows is not None:
            dropped[reason].append(each.rows)
    for reason, rows in dropped.items():
        table.report.account.drop(table.origin, reason, len(np.unique(np.concatenate(rows))))
    strays = (each.name for each, reason in left if reason == _NO_OWNER and table.meter is not None)
    text = mark("Meters of {file} that no bus or generator has the id of: {names}.")
    note(table.report.left_out, text, strays, file=table.origin)
    table.account_for([*used, *table.described])
