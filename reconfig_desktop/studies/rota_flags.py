"""The flags of a rota, for `incident`."""

import argparse
from typing import TYPE_CHECKING

from core.api.results.rota import rota_bytes
from core.errors import InputError
from core.restoration.result import Plan, RestorationResult
from core.text import tr
from reconfig_desktop.printing.export import TABLE_FORMATS, check_export_path

if TYPE_CHECKING:
    from core.rota.result import Rota


def check_rota(arguments: argparse.Namespace) -> None:
    if arguments.export_rota is not None:
        check_export_path(arguments.export_rota, TABLE_FORMATS)
        if arguments.rota is None:
            raise InputError(tr("--export-rota goes with --rota."))


def given_rota(
    result: RestorationResult, plan: Plan, arguments: argparse.Namespace
) -> "Rota | None":
    if arguments.rota is None:
        return None
    from core.rota.study import rota

    return rota(result, plan, arguments.rota)


def rota_files(rota: "Rota | None", arguments: argparse.Namespace) -> dict[str, bytes]:
    return {path: rota_bytes(rota, path)} if rota and (path := arguments.export_rota) else {}
