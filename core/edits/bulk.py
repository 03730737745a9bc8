"""Edits that one action makes in every row. They are reported in a sentence, not one by one."""

from collections.abc import Callable, Iterable

from core.edits.edit import Edit
from core.network.schema import FITTED_COLUMNS, RECORD_COLUMNS

_OF_A_RECORD = ("fic", "dic_h", "record_years", "record_group")
_OF_A_FIT = {*FITTED_COLUMNS, *RECORD_COLUMNS} - {*_OF_A_RECORD}


def is_of_fit(edit: Edit) -> bool:
    """Say whether it is a cell of an adopted fit of the failure rates."""
    return edit.table in ("buses", "branches") and edit.column in _OF_A_FIT


def of_feeder_record(edits: Iterable[Edit]) -> Callable[[Edit], bool]:
    """Return a test for the cells that a record by feeder has filled."""
    buses = {e.key for e in edits if (e.table, e.column) == ("buses", "record_group") and e.new}
    return lambda edit: edit.table == "buses" and edit.column in _OF_A_RECORD and edit.key in buses


def by_hand(edits: list[Edit]) -> list[Edit]:
    """Return the edits that belong to no fit and to no record by feeder."""
    is_of_record = of_feeder_record(edits)
    return [edit for edit in edits if not (is_of_fit(edit) or is_of_record(edit))]
