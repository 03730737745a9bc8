"""`reconfig convert`."""

import argparse
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.formats.save import keeps_present_state, save_network
from core.network.model import Network
from core.operations.present import has_present_state
from core.options import StudyOptions
from core.reports.present import state_left_out_text
from core.text import mark, number, tr
from reconfig_desktop.cli.command import Command, Output


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    text = tr(
        "A folder for CSV files, an .xlsx workbook, pandapower .json, .dss, .gpkg or .geojson."
    )
    parser.add_argument("out", metavar="OUT", help=text)
    text = tr("Carry into the new import what you changed in this study file.")
    parser.add_argument("--keep-edits", metavar="OLD", help=text)
    text = tr("The file that OLD was imported from, if OLD has no record of its import.")
    parser.add_argument("--imported-from", metavar="FILE", help=text)
    text = tr("With --keep-edits: write the whole report to an .xlsx or .csv file.")
    parser.add_argument("--export", metavar="FILE", help=text)


def _update(chosen: dict[str, Any], arguments: argparse.Namespace) -> Output | str:
    """Return the output with --keep-edits, and otherwise the network that is merely converted."""
    if arguments.keep_edits is None:
        if arguments.imported_from or arguments.export:
            raise InputError(tr("--imported-from and --export need --keep-edits."))
        return str(arguments.network)
    from reconfig_desktop.studies.convert.update import update_study

    return update_study(arguments, _write)


def _run(network: Network, options: StudyOptions, arguments: argparse.Namespace) -> Output:
    return _write(network, arguments)


def _write(network: Network, arguments: argparse.Namespace) -> Output:
    out = Path(arguments.out)
    save_network(network, arguments.out, arguments.overwrite)
    buses, branches = len(network.buses), len(network.branches)
    done = tr(
        "Wrote {path}. Buses: {buses}. Branches: {branches}.",
        path=out,
        buses=number(buses),
        branches=number(branches),
    )
    if network.per_phase and out.suffix.lower() == ".json":
        done += " " + tr("It holds the balanced equivalent.")
    if out.suffix.lower() == ".dss" and network.guesses:
        done += " " + tr("The column 'assumed' is lost: the script has it only as comments.")
    is_left_out = not keeps_present_state(network, out) and has_present_state(network)
    data = {"out": str(out), "bus_count": buses, "branch_count": branches}
    lines = [done, state_left_out_text()] if is_left_out else [done]
    return Output(data | {"present_state_left_out": is_left_out}, ["\n".join(lines)])


COMMAND = Command(
    "convert",
    mark("Write a network in another format."),
    StudyOptions,
    _run,
    _add_arguments,
    before_reading=_update,
)
