"""What the book prints of one order, as plain data that outlasts its network."""

from dataclasses import dataclass
from typing import NamedTuple

from core.reports.order import sequence_rule
from core.reports.order_cells import Words, label_of
from core.reports.order_cover import Field
from core.reports.order_document import OrderDocument
from core.reports.order_sketch import Row, sketch
from core.switching.form.template import COLUMNS
from core.switching.writing.wording import STAGES, lines
from core.text import tr

#: These fields are left out: the entry's own heading says them, or they have no meaning before a
#: fault.
_NOT_IN_A_BOOK = (
    *("network", "data", "place", "purpose", "tripped", "head_current"),
    *("buses_out", "branches_out", "planned_for"),
)


class Column(NamedTuple):
    key: str
    label: str
    width: float


class PrintedStep(NamedTuple):
    stage: str
    cells: list[Words]  # one for each of the page's columns
    is_hold: bool
    blanks: list[str]  # the labels of what is written down with a permit


@dataclass(frozen=True)
class Page:
    fields: list[Field]
    supply: list[tuple[str, str]]  # who is back, and who stays off
    warnings: list[str]
    columns: list[Column]
    steps: list[PrintedStep]
    sketch: list[Row]
    basis: str
    rule: str  # how to read the steps, if some need not wait for the one before


def page_of(document: OrderDocument) -> Page:
    cells, columns = document.cells, document.form.columns
    steps = [
        PrintedStep(
            tr(STAGES[line.step.stage]),
            [cells.words(column.show, line) for column in columns],
            line.step.action == "hold",
            [label for label, _ in cells.permit(line)]
            + [tr("Zone proved dead and earthed by")] * (line.step.confirm == "permit"),
        )
        for line in lines(document.order)
    ]
    return Page(
        [each for each in document.header() if each.key not in _NOT_IN_A_BOOK],
        document.cover(),
        document.warnings,
        [Column(column.show, label_of(column, COLUMNS), column.width) for column in columns],
        steps,
        sketch(document),
        document.basis(),
        sequence_rule() if cells.awaited else "",
    )
