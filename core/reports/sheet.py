"""A titled table of results: the one shape that the terminal, the window and exports all show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.text import number, tr

Value = str | float | None


@dataclass(frozen=True)
class Heading:
    """`label` carries the unit. `decimals` is set for a column of numbers."""

    label: str
    decimals: int | None = None

    def show(self, value: Value) -> str:
        if value is None:
            return ""
        if self.decimals is None or isinstance(value, str):
            return str(value)
        return number(value, self.decimals)


@dataclass(frozen=True)
class Sheet:
    title: str
    headings: Sequence[Heading]
    rows: Sequence[Sequence[Value]]

    def with_phases(self, after: int, phases: Sequence[str]) -> "Sheet":
        """With the worst phase of each row after a column, unless the model is balanced."""
        if not any(phases):
            return self
        at = after + 1
        rows = [(*r[:at], phase, *r[at:]) for r, phase in zip(self.rows, phases, strict=True)]
        headings = [*self.headings[:at], Heading(tr("Phase")), *self.headings[at:]]
        return Sheet(self.title, headings, rows)

    def as_text(self) -> str:
        lines = [[heading.label for heading in self.headings]]
        for row in self.rows:
            lines.append([h.show(value) for h, value in zip(self.headings, row, strict=True)])
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        lines.insert(1, ["-" * width for width in widths])
        text = [self.title]
        for line in lines:
            cells = zip(self.headings, line, widths, strict=True)
            padded = (c.ljust(w) if h.decimals is None else c.rjust(w) for h, c, w in cells)
            text.append("  ".join(padded).rstrip())
        return "\n".join(text)


def first_rows(sheet: Sheet, most: int) -> Sheet:
    """For a terminal or a notebook; an export has every row."""
    if len(sheet.rows) <= most:
        return sheet
    text = tr("{title}: the first {shown} of {count}")
    title = text.format(title=sheet.title, shown=most, count=number(len(sheet.rows)))
    return replace(sheet, title=title, rows=sheet.rows[:most])
