"""The result of `keep_edits`."""

from typing import Any, ClassVar

from core.api.display import Card
from core.api.results.present import NOTES
from core.api.results.result import Block, Result
from core.api.results.tidy import Layout, Rows
from core.edits.update import FATES, Update
from core.reports import new_data as reports
from core.reports.sheet import Sheet


class UpdateResult(Result, Update):
    """A new import with the user's work carried into it.

    Attributes
    ----------
    network
        The updated network. Save it as a study file (.reconfig) to keep all that it carries.

    The table `edits` gives the `fate` of each edit, and `changes` what the new data have changed.
    """

    LAYOUT: ClassVar[Layout] = {
        "summary": Rows("", "knows_import"),
        "edits": Rows("edits", "fate kind table key key_now column old new imported reason"),
        "changes": Rows("changes", "change table key column old new"),
        **NOTES,
    }

    def _for_tables(self, data: dict[str, Any]) -> dict[str, Any]:
        edits = [row | {"fate": fate} for fate in FATES for row in data.pop(fate)]
        changes = [row | {"change": kind} for kind, rows in data["changes"].items() for row in rows]
        return data | {"edits": edits, "changes": changes}

    def _blocks(self) -> list[Block]:
        return [*reports.terminal_tables(self), "\n".join(self.lines())]

    def _card(self) -> Card:
        figures = {str(fate): len(self.of(fate)) for fate in FATES}
        return Card(figures, [reports.fate_sheet(self, "held_back")], self.lines())

    def _sheets(self) -> list[Sheet]:
        return reports.update_sheets(self)
