"""`reconfig screen`."""

import argparse
from dataclasses import replace
from pathlib import Path

from core.errors import InputError
from core.network.model import Network
from core.reports.sheet import Sheet
from core.screening.options import ScreeningOptions
from core.text import mark, number, tr
from reconfig_desktop.cli.command import Command, Output

#: A terminal shows the top of each ranking; --json and --export have every row.
MOST_FAULTS, MOST_OTHER_ROWS = 200, 20


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    text = tr("Write every table as .xlsx or .csv.")
    parser.add_argument("--export", metavar="FILE", help=text)


def _run(network: Network, options: ScreeningOptions, arguments: argparse.Namespace) -> Output:
    from core.reports import screening as reports
    from core.reports.spreadsheet import write_sheets
    from core.screening.study import solve
    from reconfig_desktop.studies.screening.terminal import TerminalMonitor

    if arguments.export is not None:
        _check_export_path(Path(arguments.export))
    with TerminalMonitor() as monitor:
        result = solve(network, options, monitor)
    survey = result.surveys[0]
    tables = [_top(reports.cases_sheet(survey, reports.worst_first(survey)), MOST_FAULTS)]
    rankings = [reports.bottlenecks_sheet(survey), reports.contracts_sheet(survey)]
    if len(result.surveys) > 1:
        rankings.append(reports.comparison_sheet(result, reports.largest_changes(result)))
    tables += [_top(sheet, MOST_OTHER_ROWS) for sheet in rankings if sheet.rows]
    lines = [*map(reports.summary, result.surveys), *result.notes]
    if arguments.export is not None:
        write_sheets(arguments.export, reports.sheets(result))
        lines.append(tr("Wrote {path}.", path=arguments.export))
    return Output(result.to_json(), [*tables, "\n".join(lines)])


def _check_export_path(path: Path) -> None:
    """Before the study, which may take minutes."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(tr("{path}: the name must end in .csv or .xlsx.", path=path))
    if not path.parent.is_dir():
        raise InputError(tr("{path}: there is no such folder.", path=path.parent))


def _top(sheet: Sheet, most: int) -> Sheet:
    if len(sheet.rows) <= most:
        return sheet
    text = tr("{title}: the first {shown} of {count}")
    title = text.format(title=sheet.title, shown=most, count=number(len(sheet.rows)))
    return replace(sheet, title=title, rows=sheet.rows[:most])


COMMAND = Command(
    "screen",
    mark("Restore every single fault, and rank what stands in the way."),
    ScreeningOptions,
    _run,
    _add_arguments,
)
