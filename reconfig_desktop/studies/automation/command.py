"""`reconfig automate`."""

import argparse

from core.network.model import Network
from core.reliability_indices.automation.options import AutomationOptions
from core.text import mark
from reconfig_desktop.cli.command import Command, Output
from reconfig_desktop.cli.tables import add_tables_export, check_tables_path, exported
from reconfig_desktop.cli.terminal import TerminalMonitor


def _run(network: Network, options: AutomationOptions, arguments: argparse.Namespace) -> Output:
    from core.reliability_indices.automation.study import solve
    from core.reports import reliability as reports

    check_tables_path(arguments.export)
    with TerminalMonitor() as monitor:
        result = solve(network, options, monitor)
    tables = (sheet for sheet in reports.automation_tables(result) if sheet.rows)
    lines = [reports.automation_summary(result), *result.notes]
    lines += exported(arguments.export, lambda: reports.automation_sheets(result))
    return Output(result.to_json(), [*tables, "\n".join(filter(None, lines))])


COMMAND = Command(
    "automate",
    mark("Which manual devices to make remote, and where to add a switch."),
    AutomationOptions,
    _run,
    add_tables_export,
    uses_normal_state=True,
)
