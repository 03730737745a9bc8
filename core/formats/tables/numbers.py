"""Numbers as people type them: decimal commas, thousands marks, units."""

import re
from contextlib import suppress

from core.errors import InputError
from core.formats.report import ImportReport
from core.formats.tables.layout import Page
from core.formats.tables.vocabulary import UNITS, fold, unit_spellings
from core.network.lengths import LENGTH_UNITS, LENGTHS
from core.network.schema import SCHEMA, Cell, cell_text
from core.text import tr

NUMBER = re.compile(
    r"(?P<sign>[-+−–]?)(?P<digits>[0-9.,][0-9.,'’\s]{0,40}?)(?P<power>[eE][-+]?[0-9]{1,3})?"
    r"\s?(?P<unit>[^\W\d_]{1,5}|%)?"
)
TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[.,'’\s][0-9]{3})+")
NOTHING = {"-", "–", "—", "n/a", "na", "null", "none"}
OTHER_MARK = {".": ",", ",": "."}


class Percent(float):
    """A number that a spreadsheet shows in per cent. 60% holds 0.6, whatever its header says."""


def read_numbers(pages: list[Page], report: ImportReport) -> None:
    """Turn text into floats in place. What is no number stays, for the checks to name."""
    marks = {
        (page.name, column): decimal_marks(page.table.columns[column])
        for page in pages
        for column in _number_columns(page)
    }
    anywhere = set().union(*marks.values())
    for page in pages:
        columns = _number_columns(page)
        in_page = set().union(*(marks[page.name, column] for column in columns))
        # Another file's decimal commas say nothing about a comma-separated one.
        elsewhere = set() if page.delimiter == "," and "," in anywhere else anywhere
        for column in columns:
            seen = marks[page.name, column] or in_page or elsewhere
            _Column(page, column, seen, report).read()
        for column in (name for name in page.extras if fold(name) in LENGTHS):
            seen = decimal_marks(page.table.columns[column]) or in_page or elsewhere
            _Column(page, column, seen, report).respell()


def _number_columns(page: Page) -> list[str]:
    return [c.name for c in SCHEMA[page.name] if c.kind == "number" and c.name in page.headers]


def decimal_marks(cells: list[Cell]) -> set[str]:
    """Return the decimal marks that the cells prove to be in use."""
    texts = {cell for cell in cells if isinstance(cell, str)}
    with_comma = [text for text in texts if "," in text]
    proofs = (_decimal_mark(text) for text in texts if "." in text and "," not in text)
    return {*map(_decimal_mark, with_comma), next(filter(None, proofs), "")} - {""}


def _decimal_mark(text: str) -> str:
    """Return a number's decimal mark, or "" if it has none or reads both ways, as 1.234 does."""
    match = NUMBER.fullmatch(text)
    if not match or (TWO_WAYS.fullmatch(match["digits"]) and not match["power"]):
        return ""
    marks = [letter for letter in match["digits"] if letter in OTHER_MARK]
    if not marks:
        return ""
    return OTHER_MARK[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1]


class _Column:
    """The reader of one column of numbers. `marks` are the decimal marks in use around it."""

    def __init__(self, page: Page, name: str, marks: set[str], report: ImportReport) -> None:
        self.page, self.name, self.marks, self.report = page, name, marks, report
        self.optional = not any(c.name == name and c.required for c in SCHEMA[page.name])
        self.units = UNITS.get(name, {"": 1.0})
        self.spellings = unit_spellings(name)
        self.noted = False

    def read(self) -> None:
        cells = self.page.table.columns[self.name]
        factor = self.units[self.page.units[self.name]]
        # A comma-separated file with no decimal comma in sight is in the documented form.
        plain = "," not in self.marks and bool(self.marks or self.page.delimiter == ",")
        for row, cell in enumerate(cells):
            if isinstance(cell, Percent):
                cells[row] = scaled(float(cell), 1 if "%" in self.units else factor)
            elif not isinstance(cell, str):
                cells[row] = None if cell is None else scaled(cell, factor)
            elif not cell:
                cells[row] = None
            else:
                if plain and factor == 1 and cell[-1].isdigit() and "_" not in cell:
                    with suppress(ValueError):
                        cells[row] = float(cell)
                        continue
                cells[row] = self._typed(row, cell, factor)

    def respell(self) -> None:
        """Rewrite the lengths that carry a unit or, in metres, a thousands mark as 1.200 does.

        Any other length stays the user's own text.
        """
        cells, own_km = self.page.table.columns[self.name], LENGTHS[fold(self.name)]
        for row, cell in enumerate(cells):
            match = NUMBER.fullmatch(cell) if isinstance(cell, str) else None
            if not match:
                continue
            if km := LENGTH_UNITS.get(fold(match["unit"] or "")):
                bare = match[0][: match.start("unit")].strip()
                cells[row] = cell_text(self._typed(row, bare, km / own_km))
            elif own_km < 1 and not match["unit"] and GROUPED.match(match["digits"]):
                cells[row] = cell_text(self._typed(row, match[0], 1))

    def _typed(self, row: int, text: str, factor: float) -> Cell:
        match = NUMBER.fullmatch(text)
        if not match:
            return self._not_a_number(row, text)
        if match["unit"]:
            unit = self.spellings.get(fold(match["unit"]) or "?")
            if unit is None or unit == "pu" != self.page.units[self.name]:
                return text
            factor = self.units[unit]
        digits = match["digits"]
        mark = _decimal_mark(text) or (
            self._ambiguous_mark(row, text) if TWO_WAYS.fullmatch(digits) else "."
        )
        value = with_mark(match, mark)
        return text if value is None else scaled(value, factor)

    def _not_a_number(self, row: int, text: str) -> Cell:
        if text.startswith("=") and not self.page.delimiter:
            raise InputError(
                tr(
                    "{place}: the formula for {column} has no saved value. Open the workbook in "
                    "a spreadsheet program and save it again.",
                    place=self.page.place(row),
                    column=self.name,
                )
            )
        if not (self.optional and text.lower() in NOTHING):
            return text
        self._note(tr("{place}: '{text}' in {column} means an empty cell.",
                      place=self.page.place(row), text=text, column=self.name))  # fmt: skip
        return None

    def _ambiguous_mark(self, row: int, text: str) -> str:
        """Return the decimal mark of a number like 1.234, by its neighbours or else by asking."""
        own = "." if "." in text else ","
        if len(self.marks) == 1:
            (mark,) = self.marks
            if mark != own:
                self._note(tr("{place}: '{text}' in {column} has a thousands mark, as the other "
                              "numbers have another decimal mark.",
                              place=self.page.place(row), text=text, column=self.name))  # fmt: skip
            return mark
        if not self.marks and own == "." and self.page.delimiter == ",":
            return own
        return ask_mark(self.page.place(row), self.name, text, self.report)

    def _note(self, sentence: str) -> None:
        if not self.noted:
            self.report.assumed.append(sentence)
        self.noted = True


def with_mark(match: re.Match[str], mark: str) -> float | None:
    """Return the value of a `NUMBER` with this decimal mark, or None if it cannot have it."""
    whole, _, fraction = match["digits"].partition(mark)
    if GROUPED.fullmatch(whole):
        whole = re.sub(r"\D", "", whole)
    if not (whole + fraction).isdigit():
        return None
    sign = "" if match["sign"] in ("", "+") else "-"
    return float(f"{sign}{whole}.{fraction}{match['power'] or ''}")


def ask_mark(place: str, column: str, text: str, report: ImportReport) -> str:
    question = tr(
        "{place}: {column} '{text}' can be read in two ways. Which is the decimal mark?",
        place=place,
        column=column,
        text=text,
    )
    choices = {"point": tr("1.5 is one and a half"), "comma": tr("1,5 is one and a half")}
    return "." if report.ask("decimal", question, choices) == "point" else ","


def scaled(value: float, factor: float) -> float:
    """Return the product without the noise that would make 0.07 MW into 70.00000000000001 kW."""
    return value if factor == 1 else float(f"{value * factor:.15g}")
