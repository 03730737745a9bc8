"""`reconfig locate`."""

import argparse

from core.location.options import LocationOptions
from core.network.model import Network
from core.reports.location import sections_sheet, summary
from core.text import mark
from reconfig_desktop.cli.command import Command, Output
from reconfig_desktop.cli.situation import add_present_state, given_present, state_line


def _run(network: Network, options: LocationOptions, arguments: argparse.Namespace) -> Output:
    from core.location.study import solve

    result = solve(present := given_present(network, arguments), options)
    sheets = [sections_sheet(result)] if result.sections else []
    return Output(
        result.to_json() | {"state": present.name},
        [*sheets, *filter(None, [state_line(present), summary(result)])],
    )


COMMAND = Command(
    "locate",
    mark("Where a fault can be, from a relay's current and fault indicators."),
    LocationOptions,
    _run,
    add_present_state,
)
