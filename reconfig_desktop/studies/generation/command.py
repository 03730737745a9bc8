"""`reconfig place-dg`."""

import argparse

from core.generation.options import GenerationOptions
from core.network.model import Network
from core.text import mark, tr
from reconfig_desktop.cli.command import Command, Output
from reconfig_desktop.cli.tables import check_tables_path


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--export", metavar="FILE", help=tr("Write the tables to a .csv or .xlsx file.")
    )
    parser.add_argument(
        "--save-network",
        metavar="OUT",
        help=tr("Write the network with the best solution's units and topology in it."),
    )


def _run(network: Network, options: GenerationOptions, arguments: argparse.Namespace) -> Output:
    from core.formats.save import save_network
    from core.generation.study import solve
    from core.reports import generation as reports
    from core.reports.spreadsheet import write_sheets

    path = arguments.export
    check_tables_path(path)
    result = solve(network, options)
    if path is not None:
        write_sheets(path, reports.export_sheets(result, result.best))
    if arguments.save_network is not None:
        save_network(result.network_with(result.best), arguments.save_network)
    sheets, summary = reports.sheets(result, result.best), reports.summary(result, result.best)
    return Output(result.to_json(), [*sheets, summary])


COMMAND = Command(
    "place-dg",
    mark("Site and dispatch generators, and reconfigure, for the least cost of losses."),
    GenerationOptions,
    _run,
    _add_arguments,
)
