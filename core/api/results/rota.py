"""A rota, as `restore` and `incident` show and write it."""

from datetime import datetime
from typing import TYPE_CHECKING

from core.reports.painters import painter
from core.reports.sheet import Sheet
from core.restoration.result import Plan, RestorationResult
from core.text import tr

if TYPE_CHECKING:
    from core.rota.result import Rota


def rota_blocks(rota: "Rota") -> list[str | Sheet]:
    from core.reports.rota import summary, turns_sheet

    return [summary(rota), turns_sheet(rota)] if len(rota.turns) > 1 else [summary(rota)]


def rota_offer(result: RestorationResult, plan: Plan) -> str:
    from core.rota.study import is_worth_a_rota

    if not is_worth_a_rota(result, plan):
        return ""
    return tr("Load stays off for hours. With --rota 2, customers take turns of two hours.")


def rota_bytes(rota: "Rota", path: str) -> bytes:
    from core.reports.rota import sheets

    files = painter("export")
    tables = files.Tables(tr("Rota"), rota.network.name, datetime.now().astimezone(), sheets(rota))
    return files.tables_bytes(path, tables)
