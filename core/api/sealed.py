"""Records that travel with a network's tables, and that nobody is to change.

Each is packed into rows that come back whole from a CSV file or a workbook, in any order.
"""

import json
import zlib
from typing import Any

from core.codec import deflated, inflated
from core.errors import InputError
from core.formats import limits
from core.formats.report import SAVED_LISTS, ImportReport
from core.formats.study_file import import_from_json, import_to_json
from core.network.model import Network
from core.network.public import PlainTable
from core.network.schema import Table, cell_number, cell_text
from core.text import from_recipe, tr

IMPORTED = "imported"
#: A cell of a workbook holds 32,767 characters.
_CELL_LETTERS = 30_000
#: This keeps a spreadsheet from taking a cell for a formula or a number.
_START = "packed:"


def sealed(record: Any) -> PlainTable:
    text = deflated(json.dumps(record).encode())
    parts = [_START + text[at : at + _CELL_LETTERS] for at in range(0, len(text), _CELL_LETTERS)]
    return {"part": [*range(1, len(parts) + 1)], "record": parts}


def unsealed(name: str, table: Table, **reading: Any) -> dict[str, Any]:
    """`reading` holds keywords of `json.loads`."""
    parts = zip(map(cell_number, table.cells("part")), table.cells("record"), strict=True)
    texts = (cell_text(cell) for _, cell in sorted(parts, key=lambda part: part[0]))
    try:
        packed = "".join(text.removeprefix(_START) for text in texts)
        content = inflated(packed, limits.MOST_FILE_BYTES)
        return dict(json.loads(content, **reading))
    except (TypeError, ValueError, RecursionError, zlib.error):
        raise changed(name) from None


def changed(name: str) -> InputError:
    return InputError(tr("{table} has been changed. Leave it as it is.", table=name))


def imported_table(network: Network) -> PlainTable | None:
    """Return the import's report and the tables as they were imported, if it has either."""
    report = ImportReport(**network.import_report)
    if not (report.baseline or any(getattr(report, key) for key in SAVED_LISTS)):
        return None
    return sealed(import_to_json(report))


def report_in(table: Table) -> ImportReport:
    return import_from_json(IMPORTED, unsealed(IMPORTED, table, object_hook=from_recipe))
