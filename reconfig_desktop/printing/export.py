"""Write a switching order to a file. Only a PDF loads Qt."""

from pathlib import Path

from core.errors import InputError
from core.files import write_atomic
from core.reports.order_document import OrderDocument
from core.text import mark, tr

#: The kinds of file, by extension, for a save dialog.
FORMATS = {
    ".pdf": mark("PDF order"),
    ".xlsx": mark("Excel workbook"),
    ".csv": mark("CSV table"),
    ".json": mark("JSON data"),
}


def check_export_path(path: str | Path) -> str:
    """The extension, so that a wrong name is refused before a long search."""
    suffix = Path(path).suffix.lower()
    if suffix not in FORMATS:
        raise InputError(tr("{path}: the name must end in .pdf, .xlsx, .csv or .json.", path=path))
    return suffix


def export_order(path: str | Path, document: OrderDocument) -> None:
    """Raises `InputError` or `WriteError`, and then leaves any older file as it was."""
    writers = {".xlsx": document.as_xlsx, ".csv": document.as_csv, ".json": document.as_json}
    suffix = check_export_path(path)
    write_atomic(path, writers[suffix]() if suffix in writers else _as_pdf(document))


def _as_pdf(document: OrderDocument) -> bytes:
    try:
        from reconfig_desktop.printing.pdf import pdf_bytes
    except ImportError as error:
        raise InputError(
            tr("A PDF needs Qt, which cannot be loaded here: {cause}.", cause=error)
        ) from None
    return pdf_bytes(document)
