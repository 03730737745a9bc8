"""The result of `check`."""

from typing import Any, ClassVar

from core.api.display import Card
from core.api.results.result import Block, Result
from core.api.results.tidy import Layout, Rows, listed
from core.checking import page, study
from core.reports.sheet import Heading, Sheet
from core.text import printable, tr


class CheckResult(Result, study.CheckResult):
    """The report of an import, and the health of the data.

    Attributes
    ----------
    findings
        What is wrong or implausible. Each has `kind`, `text`, `table` and `ids`.
    report
        The sentences of the import, in the lists `read`, `assumed` and `left_out`.
    """

    LAYOUT: ClassVar[Layout] = {
        "summary": Rows("", "model state at seconds"),
        "findings": Rows("findings", "kind table low_voltage text", "finding"),
        "finding_ids": Rows("findings.ids", "id"),
        "unread": Rows("unread", "name count"),
        **listed("text", "read", "assumed", "left_out", "differences", "irrelevant", "caveats"),
    }

    def _blocks(self) -> list[Block]:
        sections = page.sections(self.report, self.findings)
        lines = (page.as_lines(section, self.called.given.all) for section in sections)
        return [*("\n".join(map(printable, each)) for each in lines), page.verdict(self)]

    def _card(self) -> Card:
        rows = [(each.kind, each.text) for each in self.findings]
        sheet = Sheet(tr("Findings"), [Heading(tr("Kind")), Heading(tr("Finding"))], rows)
        return Card({"findings": len(self.findings)}, [sheet], [page.verdict(self)])

    def _sheets(self) -> list[Sheet]:
        return page.sheets(self)

    def _scene(self) -> dict[str, Any]:
        def rows(table: str) -> list[int]:
            index = getattr(self.network, table).index
            ids = (name for each in self.findings if each.table == table for name in each.ids)
            return [index[name] for name in ids if name in index]

        marked = {"highlighted_buses": rows("buses"), "highlighted": rows("branches")}
        return marked | {"network": self.network, "flow": self.flow, "caption": page.verdict(self)}
