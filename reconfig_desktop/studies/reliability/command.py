"""`reconfig reliability`."""

import argparse

from core.network.model import Network
from core.reliability_indices.options import IndicesOptions
from core.text import mark
from reconfig_desktop.cli import utility
from reconfig_desktop.cli.command import Command, Output
from reconfig_desktop.cli.tables import exported, first_rows
from reconfig_desktop.cli.terminal import TerminalMonitor

MOST_ROWS = 20


def _run(network: Network, options: IndicesOptions, arguments: argparse.Namespace) -> Output:
    from core.reliability_indices.study import solve
    from core.reports import reliability as reports

    with TerminalMonitor() as monitor:
        result = solve(network, options, monitor, arguments.scheduler)
    tables = (first_rows(s, MOST_ROWS) for s in reports.terminal_tables(result))
    lines = [*(reports.summary(result, year) for year in result.years), *result.notes]
    lines += exported(arguments.export, lambda: reports.sheets(result))
    return Output(result.to_json(), [*tables, "\n".join(filter(None, lines))])


COMMAND = Command(
    "reliability",
    mark("SAIFI, SAIDI and energy not supplied, from the best plan for every fault."),
    IndicesOptions,
    _run,
    utility.add_arguments,
    uses_normal_state=True,
    before_reading=utility.run,
)
