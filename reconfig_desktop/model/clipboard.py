"""Cells as text that a spreadsheet can paste. No Qt."""

import csv
import io
from collections.abc import Iterable


def inert(text: str) -> str:
    """Return a text with an apostrophe before it, if a spreadsheet might run it, like =A1."""
    return f"'{text}" if text.startswith(tuple("=+-@")) else text


def tabbed(rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()
