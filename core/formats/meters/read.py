"""A meter export as profiles of the buses and generators that it measures."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from core.errors import InputError
from core.formats.limits import unreadable
from core.formats.meters import nem12
from core.formats.meters.owners import Owners
from core.formats.meters.series import MOST_FACTOR, Series, find_series
from core.formats.report import ImportReport, note
from core.formats.tables.channels import names_start
from core.formats.tables.csv_folder import read_profiles
from core.formats.tables.profiles import together
from core.formats.tables.readings import Readings
from core.formats.tables.timing import Row
from core.formats.times import END_RUN_STEPS, ends_at_24, on_rows
from core.network.columns import Floats
from core.network.profiles import DAY_MINUTES, Profiles
from core.network.schema import PROFILES, Table, Tables
from core.text import mark, tr

#: Energy that has risen this often, and this many times for each fall, may be a running total.
LEAST_RISES, RISES_PER_FALL = 5, 20


def with_profiles(tables: Tables, path: Path, report: ImportReport) -> Tables:
    """Return the tables with a file's profiles in place of any others.

    A series with the id of a bus or a generator becomes its profile. If it is of power or energy,
    it is divided by that element's `p_kw`.
    """
    owners = Owners(tables)
    try:
        if path.suffix.lower() in (".xlsx", ".xlsm"):
            from core.formats.tables.workbook import read_profile_book

            profiles = read_profile_book(path, report, partial(_read, owners))
        else:
            profiles = read_profiles(path, report, partial(_read, owners))
    except OSError as error:
        raise unreadable(path, error) from None
    return owners.tables | {PROFILES: Table(profiles=profiles)}


def _read(
    owners: Owners, origin: str, rows: Iterator[Row], report: ImportReport, delimiter: str
) -> Profiles:
    rows = nem12.as_readings(origin, rows, report)
    table = Readings(origin, rows, report, owners.is_known, has_points=delimiter != ";")
    series = [_on_own_grid(each) for each in find_series(table, owners)]
    registers = _registers(table, series, owners)
    are_ends = len(registers) < len(series) and _are_ends(table, series)
    groups, stated = defaultdict(list), table.stated_minutes()
    for each in series:
        rows_key = None if each.rows is None else each.rows.tobytes()
        groups[rows_key, each in registers, bool(each.channel.unit)].append(each)
    timed = []
    for (_, is_register, is_measured), group in groups.items():
        own = np.arange(len(table.stamps)) if group[0].rows is None else group[0].rows
        values, names = np.column_stack([each.values for each in group]), [""] * len(group)
        lengths = None if stated is None or is_register else stated[own]
        stamps, ends = table.stamps.take(own), are_ends and not is_register
        made = on_rows(names, stamps, values, ends, is_measured, lengths)
        timed.append(_as_power(_increments(made) if is_register else made, group))
    series = [each for group in groups.values() for each in group]
    return _as_factors(together(timed, report), series, owners)


def _on_own_grid(series: Series) -> Series:
    """Return a series without the rows that only other meters fill.

    An hourly meter beside quarter-hourly ones fills every fourth row, and has no gaps.
    """
    filled = np.flatnonzero(~np.isnan(series.values))
    if not series.channel.unit or len(filled) == len(series.values):
        return series
    apart = np.diff(filled)
    is_same = (apart[1:] == apart[:-1]) & (apart[1:] > 1)
    if is_same.sum() < max(END_RUN_STEPS, len(apart) / 100):
        return series
    rows = filled if series.rows is None else series.rows[filled]
    return replace(series, values=series.values[filled], rows=rows)


def _are_ends(table: Readings, series: list[Series]) -> bool:
    report, stamps = table.report, table.stamps
    if "meter_times" not in report.answers:
        if table.are_ends:
            text = mark("By its header, each time in {file} is the end of its interval.")
            report.read.append(tr(text, file=table.origin))
        if table.are_ends or ends_at_24(stamps, report):
            return True
        if names_start(table.moment.header) or not any(each.channel.unit for each in series):
            return False
    question = tr("{file}: is each time the start of its interval, or the end?", file=table.origin)
    choices = {"start": tr("The start"), "end": tr("The end")}
    # Whole days that begin one interval after midnight, and end at midnight, look like ends.
    times = np.unique(stamps.clock)
    is_shifted = len(times) > 2 and times[0] % DAY_MINUTES == times[1] - times[0]
    is_open = is_shifted and times[-1] % DAY_MINUTES == 0
    return (report.ask if is_open else report.choose)("meter_times", question, choices) == "end"


def _registers(table: Readings, series: list[Series], owners: Owners) -> set[Series]:
    """Return the series of energy that are running totals, rather than that of each interval."""
    report, steady, rising = table.report, [], []
    for each in (each for each in series if each.channel.is_energy):
        instants = table.stamps.instants if each.rows is None else table.stamps.instants[each.rows]
        order = np.argsort(instants, kind="stable")
        kwh, hours = each.values[order], np.diff(instants[order]) / 60
        rises, falls = (np.diff(kwh) > 0).sum(), (np.diff(kwh) < 0).sum()
        if falls * RISES_PER_FALL <= rises and hours.any():
            steady.append(each)
            if rises >= (1 if each.channel.is_register else LEAST_RISES):
                size = abs(owners.size(each.owner, _column(each))) if each.owner else 0
                rising.append(_likelier(each, kwh, size * np.median(hours[hours > 0])))
    if not rising and "meter_energy" not in report.answers:
        return set()
    question = tr(
        "{file}: the energy keeps rising. Is it a running total, or that of each interval?",
        file=table.origin,
    )
    choices = {"register": tr("A running total"), "interval": tr("That of each interval")}
    if "meter_energy" in report.answers:
        answer = report.choose("meter_energy", question, choices)
    elif len(set(rising)) > 1 or "" in rising:
        answer = report.ask("meter_energy", question, choices)
    else:
        answer = report.choose("meter_energy", question, {rising[0]: ""} | choices)
        text = (
            mark("Energy in {file} that keeps rising is taken for a running total: {names}.")
            if answer == "register"
            else mark("Energy in {file} that keeps rising is taken for each interval's: {names}.")
        )
        note(report.assumed, text, (each.name for each in steady), file=table.origin)
    return set(steady) if answer == "register" else set()


def _likelier(series: Series, kwh: Floats, usual_kwh: float) -> str:
    """Return the answer that fits the element's load in the tables, or "" if neither does."""
    as_read, as_total = np.nanmax(kwh), np.nanmax(np.diff(kwh))
    if series.channel.is_register:
        return "register"
    if as_read <= MOST_FACTOR * usual_kwh:
        return "interval" if as_read * as_total < usual_kwh**2 else ""
    return "register" if as_total <= MOST_FACTOR * usual_kwh else ""


def _increments(totals: Profiles) -> Profiles:
    """Return each interval's energy. A register that falls was reset or replaced: that is a gap."""
    kwh = np.diff(totals.factors, axis=0, append=np.nan)
    kwh[kwh < 0] = np.nan
    if totals.daily:
        return replace(totals, factors=kwh)
    return replace(totals, factors=kwh[:-1], clock=totals.clock[:-1], elapsed=totals.elapsed[:-1])


def _as_power(profiles: Profiles, group: list[Series]) -> Profiles:
    is_energy = np.array([each.channel.is_energy for each in group])
    profiles.factors[:, is_energy] /= np.diff(profiles.elapsed)[:, None] / 60
    return profiles


def _column(series: Series) -> str:
    return "q_kvar" if series.channel.is_reactive else "p_kw"


def _as_factors(profiles: Profiles, series: list[Series], owners: Owners) -> Profiles:
    """Return the readings as factors on their elements' loads, and make the elements follow them.

    A bus draws what it imports less what it exports, and a generator gives the reverse.
    """
    exporters = {each.name for each in series if each.channel.is_export}
    factors: dict[str, Floats] = {}
    for at in sorted(range(len(series)), key=lambda at: series[at].channel.is_reactive):
        each, scale = series[at], 1.0
        name, owner, own = each.name, each.owner, each.channel
        if owner and own.unit:
            if not (size := owners.size(owner, _column(each))):
                text = mark("{file}: '{id}' has no p_kw in the tables to scale.")
                raise InputError(tr(text, file=profiles.origin, id=name))
            is_output = owner.table == "generators" and name in exporters
            scale = (1 if own.is_export == is_output else -1) / size
        if owner and own.is_reactive:
            owners.follow(owner, "q_profile", name := f"{name} q")
        elif owner:
            owners.follow(owner, "profile", name)
            owners.follow(owner, "q_profile", None)
        factors[name] = factors.get(name, 0) + scale * profiles.factors[:, at]
    return replace(profiles, names=tuple(factors), factors=np.column_stack([*factors.values()]))
