"""The tables of an update from newer data, and of a study's edits."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from core.edits.edit import Edit, Misfit
from core.edits.update import CHANGES, FATES, Fate, Update
from core.network.guesses import in_words
from core.network.schema import Cell
from core.reports.sheet import Heading, Sheet
from core.text import as_typed, joined, mark, number, tr

MOST_ROWS_SHOWN = 20
_EDITS = {"add": mark("(row added)"), "remove": mark("(row removed)"), "rename": mark("(id)")}
_CHANGES = {
    "added": mark("Added"),
    "gone": mark("Gone"),
    "changed": mark("Changed"),
    "renumbered": mark("Renumbered"),
}


def update_sheets(update: Update) -> list[Sheet]:
    """Return the whole report: a table for each fate of an edit, and what the data changed."""
    return [*(fate_sheet(update, f) for f in FATES), summary_sheet(update), changes_sheet(update)]


def terminal_tables(update: Update) -> list[str | Sheet]:
    """Every edit that is held back is shown. Of the other lists, the first rows are."""
    blocks: list[str | Sheet] = [summary_sheet(update)] if update.changes else []
    for fate in reversed(FATES):
        sheet = fate_sheet(update, fate)
        shown = sheet.rows if fate == "held_back" else sheet.rows[:MOST_ROWS_SHOWN]
        blocks += [replace(sheet, rows=shown)] if shown else []
        if more := len(sheet.rows) - len(shown):
            blocks.append(tr("{count} more: --export and --json list them.", count=number(more)))
    return blocks


def fate_sheet(update: Update, fate: Fate) -> Sheet:
    rows = [(*_cells(each.edit), each.reason) for each in update.of(fate)]
    first = mark("New data") if fate == "undecided" else mark("Imported")
    return Sheet(tr(FATES[fate]), [*_headings(first), Heading(tr("Remark"))], rows)


def summary_sheet(update: Update) -> Sheet:
    headings = [Heading(tr("Table")), *(Heading(tr(title), 0) for title in _CHANGES.values())]
    counts = update.change_counts().items()
    rows: list[list[Cell]] = [[table, *(each[n] for n in _CHANGES)] for table, each in counts]
    return Sheet(tr("Rows that the data changed"), headings, rows)


def changes_sheet(update: Update) -> Sheet:
    titles = tr("Table"), tr("Id"), tr("What changed"), tr("Column"), tr("Before"), tr("Now")
    rows = [
        (e.table, e.key, tr(_CHANGES[CHANGES[e.kind]]), e.column, _text(e.old), _text(e.new))
        for e in update.changes
    ]
    return Sheet(tr("Every change in the data"), list(map(Heading, titles)), rows)


def edits_sheet(edits: Iterable[Edit]) -> Sheet:
    return Sheet(tr("In force"), _headings(mark("Imported")), [_cells(edit) for edit in edits])


def held_sheet(title: str, held: Sequence[Misfit]) -> Sheet:
    first = mark("New data") if held and held[0].undecided else mark("Imported")
    rows = [(*_cells(each.edit), each.reason) for each in held]
    return Sheet(title, [*_headings(first), Heading(tr("Remark"))], rows)


def _headings(first: str) -> list[Heading]:
    return list(map(Heading, (tr("Table"), tr("Id"), tr("Column"), tr(first), tr("Yours"))))


def _cells(edit: Edit) -> tuple[str, ...]:
    if edit.kind == "cell":
        return edit.table, edit.key, edit.column, _text(edit.old), _text(edit.new)
    row = joined((f"{name}={_text(cell)}" for name, cell in [*edit.cells.items()][:4]), ", ")
    values = {"add": ("", row), "remove": (row, ""), "rename": (edit.key, _text(edit.new))}
    return edit.table, edit.key, tr(_EDITS[edit.kind]), *values[edit.kind]


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        return as_typed(float(f"{cell:.9g}"))
    return in_words(cell) if cell and cell.endswith(".") else cell or ""
