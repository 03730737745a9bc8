"""`reconfig reinforce`."""

import argparse

from core.network.model import Network
from core.reinforcement.options import ReinforcementOptions
from core.text import mark, tr
from reconfig_desktop.cli.command import Command, Output, given_answers
from reconfig_desktop.cli.tables import add_tables_export, check_tables_path, exported
from reconfig_desktop.cli.terminal import TerminalMonitor

#: A terminal shows the faults that each proposal helps most; --json and --export have them all.
MOST_FAULTS = 3


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    text = tr("A table of the ties that could be built, in place of those between nearby lines.")
    parser.add_argument("--ties", metavar="FILE", help=text)
    add_tables_export(parser)
    text = tr("Write the proposals as a table that 'compare --variants' reads, as .xlsx or .csv.")
    parser.add_argument("--export-variants", metavar="FILE", help=text)


def _run(network: Network, options: ReinforcementOptions, arguments: argparse.Namespace) -> Output:
    from core.formats.candidate_ties import read_candidate_ties
    from core.formats.report import ImportReport
    from core.reinforcement.study import solve
    from core.reports import reinforcement as reports

    check_tables_path(arguments.export)
    check_tables_path(arguments.export_variants)
    report = ImportReport(answers=given_answers(arguments))
    ties = read_candidate_ties(arguments.ties, network, report) if arguments.ties else None
    with TerminalMonitor() as monitor:
        result = solve(network, options, monitor, ties)
    lines = [reports.summary(result), *result.notes]
    lines += exported(arguments.export, lambda: reports.sheets(result))
    lines += exported(arguments.export_variants, lambda: [reports.as_variants_sheet(result)])
    unread = [tr("Not read: {names}.", names=name) for name in report.unread]
    tables = reports.tables(result, MOST_FAULTS)
    return Output(result.to_json(), [*tables, "\n".join(lines)], unread)


COMMAND = Command(
    "reinforce",
    mark("Propose the ties and reconductoring that remove most dark load for their price."),
    ReinforcementOptions,
    _run,
    _add_arguments,
    uses_normal_state=True,
)
