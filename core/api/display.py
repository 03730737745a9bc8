"""The short form in which a notebook or a prompt shows a network or a result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING

from core.errors import ReconfigError
from core.network.public import PlainTable
from core.reports.sheet import Sheet, first_rows
from core.text import number, tr

if TYPE_CHECKING:
    from pandas import DataFrame

MOST_ROWS, MOST_SENTENCES, MOST_LETTERS = 10, 4, 240


@dataclass
class Card:
    """`figures` go by the names of their attributes, so that the display teaches them."""

    figures: Mapping[str, object]
    sheets: Sequence[Sheet] = ()
    notes: Sequence[str] = ()
    alerts: Sequence[str] = ()  # what nobody may overlook
    kind: str = ""
    name: str = ""

    def as_line(self) -> str:
        figures = ", ".join(f"{name}={_short(value)}" for name, value in self.figures.items())
        alerts = "".join(f" | {_cut(text)}" for text in self.alerts[:2] if text)
        name = f" {_cut(self.name)!r}" if self.name else ""
        return f"<{self.kind}{name}: {figures}{alerts}>"

    def as_html(self) -> str:
        """Jupyter reads text between two dollar signs as mathematics, unless it is told not to."""
        figures = (f"<code>{name}</code> {_text(_short(v))}" for name, v in self.figures.items())
        parts = [
            f"<p><b>{_text(self.kind)}</b> {_text(self.name)}<br/>{' · '.join(figures)}</p>",
            *(f"<p><b>{_text(text)}</b></p>" for text in _first(self.alerts)),
            *(_table(first_rows(sheet, MOST_ROWS)) for sheet in self.sheets if sheet.rows),
            *(f"<p>{_text(text)}</p>" for text in _first(self.notes)),
        ]
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _first(texts: Sequence[str]) -> list[str]:
    lines = [line for text in texts for line in text.splitlines() if line]
    if (more := len(lines) - MOST_SENTENCES) <= 1:
        return lines
    rest = tr("Lines not shown: {count}. print() gives the whole result.", count=number(more))
    return [*lines[:MOST_SENTENCES], rest]


def _short(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.4g}" if abs(value) < 1000 else f"{value:.0f}"
    return repr(_cut(value)) if isinstance(value, str) else str(value)


def _cut(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= MOST_LETTERS else line[: MOST_LETTERS - 1] + "…"


def _text(text: str) -> str:
    return escape(_cut(text))


def _table(sheet: Sheet) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        sides = ("left" if each.decimals is None else "right" for each in sheet.headings)
        pairs = zip(sides, map(_text, cells), strict=True)
        shown = (
            f'<{tag} style="text-align:{side};padding:2px 8px">{text}</{tag}>'
            for side, text in pairs
        )
        return f"<tr>{''.join(shown)}</tr>"

    head = row("th", [each.label for each in sheet.headings])
    body = "".join(
        row("td", [each.show(value) for each, value in zip(sheet.headings, cells, strict=True)])
        for cells in sheet.rows
    )
    title = f'<caption style="caption-side:top;text-align:left">{_text(sheet.title)}</caption>'
    return f"<table>{title}<thead>{head}</thead><tbody>{body}</tbody></table>"


def as_frames(tables: Mapping[str, PlainTable]) -> "dict[str, DataFrame]":
    try:
        from pandas import DataFrame
    except ImportError:
        text = tr("frames() needs pandas. Install it, or use tables(), which gives plain lists.")
        raise ReconfigError(text) from None
    return {name: DataFrame(table) for name, table in tables.items()}
