"""`reconfig flow`."""

import argparse

from core.load_flow import study
from core.network.model import Network
from core.reports.flow import summary, terminal_sheets
from core.text import mark
from reconfig_desktop.cli.command import Command, Output
from reconfig_desktop.cli.situation import add_present_state, given_present, state_line


def _run(network: Network, options: study.FlowOptions, arguments: argparse.Namespace) -> Output:
    result = study.solve(present := given_present(network, arguments), options)
    sheets = terminal_sheets(result)
    return Output(
        result.to_json(),
        [*sheets, *filter(None, [state_line(present) * (options.open is None), summary(result)])],
    )


COMMAND = Command(
    "flow", mark("Voltages, currents and losses."), study.FlowOptions, _run, add_present_state
)
