"""The files that a study is asked to write, which are checked before it does any work."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.formats.replacing import is_network, is_study, refuse_input
from core.formats.save import check_destination
from core.text import tr

#: The keywords, of any command, that name an export, and those that name a network to save.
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
NETWORKS = ("out", "save_network", "save_fit")
INPUTS: tuple[str, ...] = (
    "network",
    "profiles",
    "snapshot",
    "point_map",
    "form",
    "history",
    "variants",
    "ties",
)
INPUTS += ("damage", "crew_table", "mobile_generators", "travel_times")
INPUTS += ("keep_edits", "imported_from")


def check_destinations(given: Mapping[str, Any], also_read: Iterable[str] = ()) -> None:
    """Raise `InputError` unless each file that the keywords name may be written."""
    inputs = [*also_read, *(p for name in INPUTS if isinstance(p := given.get(name), str) and p)]
    seen = set()
    for name in (*EXPORTS, *NETWORKS):
        if not (path := given.get(name)):
            continue
        if (real := os.path.normcase(os.path.realpath(path))) in seen:
            raise InputError(tr("{path} is named for two files.", path=path))
        seen.add(real)
        refuse_input(path, inputs)
        if name in NETWORKS:
            check_destination(path, given["overwrite"])
        else:
            _check_export(path, given["overwrite"])


def _check_export(path: str, overwrite: bool) -> None:
    if not os.path.isdir(folder := Path(path).parent):  # noqa: PTH112, never raises
        raise InputError(tr("{path}: there is no such folder.", path=folder))
    if is_study(path):
        raise InputError(tr("{path} is a study file. Choose another name.", path=path))
    if not overwrite and is_network(path):
        text = tr("{path} holds a network. Choose another name, or add --overwrite.", path=path)
        raise InputError(text)
