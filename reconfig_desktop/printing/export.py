"""Write a switching order, or a report of the control room, to a file. Only a PDF loads Qt."""

from collections.abc import Collection, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from core.errors import InputError
from core.files import check_ending, write_atomic
from core.reports.drill import DrillReport
from core.reports.handover import Handover
from core.reports.incident import IncidentReport
from core.reports.log import LogExtract
from core.reports.order_document import OrderDocument
from core.reports.patrol import PatrolSheet
from core.reports.sheet import Sheet
from core.reports.spreadsheet import sheets_bytes
from core.text import mark, tr

Report = IncidentReport | Handover | LogExtract | DrillReport

#: The kinds of file, by extension, for a save dialog.
FORMATS = {
    ".pdf": mark("PDF order"),
    ".xlsx": mark("Excel workbook"),
    ".csv": mark("CSV table"),
    ".json": mark("JSON data"),
}
REPORT_FORMATS = FORMATS | {".pdf": mark("PDF report")}
TABLE_FORMATS = {suffix: REPORT_FORMATS[suffix] for suffix in (".pdf", ".xlsx", ".csv")}
FORMATS |= {".gpkg": mark("GeoPackage map"), ".geojson": mark("GeoJSON map")}


def check_export_path(path: str | Path, formats: Collection[str] = FORMATS) -> str:
    """The extension, so that a wrong name is refused before a long search."""
    return check_ending(path, formats)


def export_order(path: str | Path, document: OrderDocument) -> None:
    """Raises `InputError` or `WriteError`, and then leaves any older file as it was."""
    write_atomic(path, order_bytes(path, document))


def export_report(path: str | Path, report: Report) -> None:
    """As `export_order`."""
    write_atomic(path, report_bytes(path, report))


def order_bytes(path: str | Path, document: OrderDocument) -> bytes:
    """Return the order in the format that the path's ending names."""
    writers = {".xlsx": document.as_xlsx, ".csv": document.as_csv, ".json": document.as_json}
    writers |= {".gpkg": document.as_geopackage, ".geojson": document.as_geojson}
    suffix = check_export_path(path)
    return writers[suffix]() if suffix in writers else _as_pdf(document)


def report_bytes(path: str | Path, report: Report) -> bytes:
    if (suffix := check_export_path(path, REPORT_FORMATS)) == ".json":
        return report.as_json()
    if suffix == ".pdf" and isinstance(report, DrillReport):
        return _as_pdf(report)
    return tables_bytes(path, Tables.of(report))


class Tables(NamedTuple):
    """A document of tables alone."""

    title: str
    about: str
    issued: datetime
    sheets: Sequence[Sheet]

    @classmethod
    def of(cls, report: Report) -> "Tables":
        network = report.network.name if isinstance(report, IncidentReport) else report.network
        return cls(report.title, network, report.issued, report.sheets())


def tables_bytes(path: str | Path, tables: Tables) -> bytes:
    if check_export_path(path, TABLE_FORMATS) == ".pdf":
        return _as_pdf(tables)
    return sheets_bytes(path, tables.sheets)


def patrol_bytes(path: str | Path, patrol: PatrolSheet) -> bytes:
    if check_export_path(path, TABLE_FORMATS) == ".pdf":
        return _as_pdf(patrol)
    return sheets_bytes(path, patrol.sheets())


def _as_pdf(document: OrderDocument | PatrolSheet | DrillReport | Tables) -> bytes:
    try:
        from reconfig_desktop.printing.drill import RecordForm
        from reconfig_desktop.printing.form import Form
        from reconfig_desktop.printing.patrol import PatrolForm
        from reconfig_desktop.printing.pdf import pdf_bytes
        from reconfig_desktop.printing.sheets import Printout
    except ImportError as error:
        raise InputError(
            tr("A PDF needs Qt, which cannot be loaded here: {cause}.", cause=error)
        ) from None
    if isinstance(document, OrderDocument):
        return pdf_bytes(Form(document))
    if isinstance(document, PatrolSheet):
        return pdf_bytes(PatrolForm(document))
    if isinstance(document, DrillReport):
        return pdf_bytes(RecordForm(document))
    return pdf_bytes(Printout(*document))
