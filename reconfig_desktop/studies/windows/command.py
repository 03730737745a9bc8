"""`reconfig windows`."""

import argparse

from core.network.model import Network
from core.reports.windows import summary, windows_sheet
from core.restoration.problem import RestorationProblem
from core.text import mark
from core.work_windows.options import WindowOptions
from reconfig_desktop.cli.command import Command, Output
from reconfig_desktop.cli.situation import add_faults, given_faults


def _run(network: Network, options: WindowOptions, arguments: argparse.Namespace) -> Output:
    from core.work_windows.study import solve

    result = solve(RestorationProblem(network, given_faults(arguments)), options)
    sheets = [windows_sheet(result)] if result.windows else []
    return Output(result.to_json(), [*sheets, summary(result)])


COMMAND = Command(
    "windows",
    mark("When planned work costs nobody their supply."),
    WindowOptions,
    _run,
    add_faults,
)
