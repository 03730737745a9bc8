"""`reconfig convert`."""

import argparse
from pathlib import Path

from core.errors import InputError
from core.formats.save import save_network
from core.network.lengths import degrees
from core.network.model import Network
from core.options import StudyOptions
from core.text import mark, number, tr
from reconfig_desktop.cli.command import Command, Output


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    text = tr("A folder for CSV files, an .xlsx workbook, pandapower .json, .dss or .geojson.")
    parser.add_argument("out", metavar="OUT", help=text)


def _run(network: Network, options: StudyOptions, arguments: argparse.Namespace) -> Output:
    source, out = Path(arguments.network), Path(arguments.out)
    if source.is_file() and out.is_file() and source.samefile(out):
        raise InputError(
            tr("{path} is the file being read. Choose another name, or its other contents "
               "would be lost.", path=out)
        )  # fmt: skip
    save_network(network, arguments.out)
    buses, branches = len(network.buses), len(network.branches)
    done = tr(
        "Wrote {path}. Buses: {buses}. Branches: {branches}.",
        path=out,
        buses=number(buses),
        branches=number(branches),
    )
    if network.per_phase and out.suffix.lower() == ".json":
        done += " " + tr("It holds the balanced equivalent.")
    if out.suffix.lower() == ".dss" and any(network.branches.assumed + network.switches.assumed):
        done += " " + tr("The column 'assumed' is lost: the script has it only as comments.")
    if out.suffix.lower() == ".geojson" and degrees(network) is None:
        done += " " + tr("Its coordinates are the tables' x and y, not longitude and latitude.")
    return Output({"out": str(out), "bus_count": buses, "branch_count": branches}, [done])


COMMAND = Command(
    "convert", mark("Write a network in another format."), StudyOptions, _run, _add_arguments
)
