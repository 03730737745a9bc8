"""`reconfig place-dg`."""

import argparse
from dataclasses import replace

from core.files import written_together
from core.generation.options import GenerationOptions
from core.network.model import Network
from core.operations.present import has_present_state
from core.reports.present import state_left_out_text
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
    from core.reports.spreadsheet import sheets_bytes

    path = arguments.export
    check_tables_path(path)
    result = solve(network, options)
    sheets, summary = reports.sheets(result, result.best), reports.summary(result, result.best)
    output, files = Output(result.to_json(), [*sheets, summary]), {}
    if path is not None:
        files[path] = sheets_bytes(path, reports.export_sheets(result, result.best))
    with written_together(files):
        if arguments.save_network is not None:
            planned = replace(result.network_with(result.best), import_report=network.import_report)
            save_network(planned, arguments.save_network, arguments.overwrite)
            if has_present_state(network):
                output = Output(output.json, [*output.blocks, state_left_out_text()])
    return output


COMMAND = Command(
    "place-dg",
    mark("Site and dispatch generators, and reconfigure, for the least cost of losses."),
    GenerationOptions,
    _run,
    _add_arguments,
    uses_normal_state=True,
)
