"""The files that a command is asked to write, which are checked before it does any work."""

import argparse
import os
from pathlib import Path

from core.errors import InputError
from core.formats.replacing import is_network, is_study, refuse_input
from core.formats.save import check_destination
from core.text import tr

#: The arguments, of any command, that name an export, and those that name a network to save.
EXPORTS = (
    "export",
    "export_tables",
    "export_order",
    "export_points",
    "export_patrol",
    "export_rota",
    "export_public",
    "export_log",
    "export_variants",
    "handover",
)
NETWORKS = ("out", "save_network")
INPUTS: tuple[str, ...] = ("network", "profiles", "snapshot", "point_map", "form")
INPUTS += ("damage", "crew_table", "mobile_generators", "travel_times")
INPUTS += ("keep_edits", "imported_from", "ties")


def add_overwrite(parser: argparse.ArgumentParser) -> None:
    """Give the flag to a command that writes files."""
    if any(action.dest in (*EXPORTS, *NETWORKS) for action in parser._actions):
        text = tr("Replace a network that exists, or a study with no tag and no open incident.")
        parser.add_argument("--overwrite", action="store_true", help=text)


def check_destinations(arguments: argparse.Namespace) -> None:
    given = {name: vars(arguments).get(name) for name in (*EXPORTS, *NETWORKS)}
    inputs, seen = [path for name in INPUTS if (path := vars(arguments).get(name))], set()
    for name, path in given.items():
        if not path:
            continue
        if (real := os.path.normcase(os.path.realpath(path))) in seen:
            raise InputError(tr("{path} is named for two files.", path=path))
        seen.add(real)
        refuse_input(path, inputs)
        if name in NETWORKS:
            check_destination(path, arguments.overwrite)
        else:
            _check_export(path, arguments.overwrite)


def _check_export(path: str, overwrite: bool) -> None:
    if not os.path.isdir(folder := Path(path).parent):  # noqa: PTH112, never raises
        raise InputError(tr("{path}: there is no such folder.", path=folder))
    if is_study(path):
        raise InputError(tr("{path} is a study file. Choose another name.", path=path))
    if not overwrite and is_network(path):
        text = tr("{path} holds a network. Choose another name, or add --overwrite.", path=path)
        raise InputError(text)
