"""The table of profiles: a column of factors for each profile, or a row for each factor."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from core.formats import limits
from core.formats.report import ImportReport
from core.formats.tables.readings import Readings
from core.formats.tables.timing import Row
from core.formats.times import ends_at_24, on_rows, say_breaks
from core.network.profiles import Profiles, joined_profiles
from core.network.schema import Cell, Table
from core.text import tr

#: It makes profiles of a file's rows, given the file's name and its delimiter, which a workbook
#: lacks.
ProfileReader = Callable[[str, Iterator[Row], ImportReport, str], Profiles]


def read_profile_rows(
    origin: str, rows: Iterator[Row], report: ImportReport, delimiter: str = ""
) -> Profiles:
    table = Readings(origin, rows, report)
    are_ends, stamps = ends_at_24(table.stamps, report) or table.are_ends, table.stamps
    if table.meter is None:
        used, names = table.columns, [table.headers[at] for at in table.columns]
        each = [on_rows(names, stamps, table.values, are_ends)]
    else:
        used = [chosen_column(table, table.columns)]
        rows_of: dict[str, list[int]] = defaultdict(list)
        for name, _, own in table.series():
            rows_of[name] += own.tolist()
        values, each = table.values[:, [table.columns.index(used[0])]], []
        for name, listed in rows_of.items():
            own = np.sort(listed)
            each.append(on_rows([name], stamps.take(own), values[own], are_ends))
    table.account_for(used)
    return together(each, report)


def chosen_column(table: Readings, columns: list[int]) -> int:
    if len(columns) == 1:
        return columns[0]
    names = {table.headers[at]: at for at in columns}
    question = tr("{file}: which column holds the load?", file=table.origin)
    return names[table.report.ask("reading", question, {name: name for name in names})]


def together(each: list[Profiles], report: ImportReport) -> Profiles:
    """Return series that have times of their own as one, on the times that any of them has."""
    times = len(np.unique(np.concatenate([one.clock for one in each])))
    limits.check_cells(each[0].origin, times * sum(len(one.names) for one in each))
    say_breaks(profiles := joined_profiles(each), report)
    return profiles


def as_cells(profiles: Profiles) -> Table:
    """Return the profiles as a table for a writer. A gap is an empty cell."""
    columns: dict[str, list[Cell]] = {"time": list(map(profiles.stamp, range(len(profiles))))}
    for name, factors in zip(profiles.names, profiles.factors.T, strict=True):
        columns[name] = [None if math.isnan(each) else each for each in factors.tolist()]
    return Table(columns)
