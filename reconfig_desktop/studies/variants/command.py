"""`reconfig compare`."""

import argparse

from core.errors import InputError
from core.network.model import Network
from core.text import mark, tr
from core.variants.options import CompareOptions
from reconfig_desktop.cli.command import Command, Output, given_answers
from reconfig_desktop.cli.tables import add_tables_export, check_tables_path, exported, first_rows
from reconfig_desktop.cli.terminal import TerminalMonitor

#: A terminal shows the faults that gain most; --json and --export have them all.
MOST_FAULTS = 10


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    text = tr("A table with a row for each change, in place of the study file's own variants.")
    parser.add_argument("--variants", metavar="FILE", help=text)
    add_tables_export(parser)


def _run(network: Network, options: CompareOptions, arguments: argparse.Namespace) -> Output:
    from core.formats.report import ImportReport
    from core.formats.variants import read_variants
    from core.reports import variants as reports
    from core.variants.saved import saved_variants
    from core.variants.study import solve

    check_tables_path(arguments.export)
    report = ImportReport(answers=given_answers(arguments))
    if arguments.variants:
        variants = read_variants(arguments.variants, network, report)
    elif not (variants := saved_variants(network)):
        text = tr(
            "{network} has no variants. Give a table of them with --variants.", network=network.name
        )
        raise InputError(text)
    with TerminalMonitor() as monitor:
        result = solve(network, variants, options, monitor)
    tables = [reports.side_by_side(result), reports.changes_sheet(result.variants)]
    tables += [first_rows(reports.faults_sheet([each]), MOST_FAULTS) for each in result.variants]
    lines = reports.notes(result) + exported(arguments.export, lambda: reports.sheets(result))
    unread = [tr("Not read: {names}.", names=name) for name in report.unread]
    return Output(result.to_json(), [*(t for t in tables if t.rows), "\n".join(lines)], unread)


COMMAND = Command(
    "compare",
    mark("Set variants of a network side by side: load left dark, SAIDI, losses and price."),
    CompareOptions,
    _run,
    _add_arguments,
    uses_normal_state=True,
)
