"""Cells as text that a spreadsheet can paste. No Qt."""

import csv
import io
from collections.abc import Iterable


def inert(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name such as =A1."""
    return f"'{text}" if text.startswith(tuple("=+-@")) else text


def tabbed(rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()
