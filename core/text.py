"""Words, numbers and dates shown to users. English unless another language is installed."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

#: What follows it in a literal tells two senses of a word apart, and is never shown: "Open##state".
SENSE = "##"


@dataclass(frozen=True)
class Language:
    """`translate` gives None or "" for a text that it does not know."""

    translate: Callable[[str], str | None] = lambda text: None
    decimal_mark: str = "."
    thousands_mark: str = ","
    currency: str = "$"  # Only a label: no amount is converted.
    date_format: str = "%Y-%m-%d"
    day_format: str = "%m-%d"


_language = Language()


def use_language(language: Language) -> None:
    global _language
    _language = language


def tr(text: str, /, **values: object) -> str:
    """Translate a literal (or a `mark`ed one), then fill its `{named}` fields."""
    translated = _language.translate(text) or text.partition(SENSE)[0]
    return translated.format(**values) if values else translated


def mark(text: str) -> str:
    """Put a literal in the translation catalogue; `tr` translates it when it is shown."""
    return text


def number(value: float, decimals: int = 0) -> str:
    text = f"{round(float(value), decimals) + 0.0:,.{decimals}f}"  # + 0.0: no "-0"
    whole, point, fraction = text.partition(".")
    whole = whole.replace(",", _language.thousands_mark)
    return whole + (point and _language.decimal_mark) + fraction


def money(value: float) -> str:
    amount = number(value, 2)
    return "-" * amount.startswith("-") + _language.currency + amount.lstrip("-")


def decimal_mark() -> str:
    return _language.decimal_mark


def as_typed(value: float) -> str:
    """A number as it would be typed: with the digits that it has, and no thousands mark."""
    return f"{value:.12g}".replace(".", _language.decimal_mark)


def from_typed(text: str) -> str:
    """Respell a typed number for `float`. Anything else comes back as it is.

    A thousands mark counts only between groups of three digits. So in Portuguese 2.000 is two
    thousand, as the tables show it, while 0.93 can only be meant as 0,93; in English, 0,9 is 0.9.
    """
    decimal, thousands = _language.decimal_mark, _language.thousands_mark
    whole = rf"[1-9]\d{{0,2}}({re.escape(thousands)}\d{{3}})+|\d*"
    if re.fullmatch(rf"\s*[-+]?({whole})({re.escape(decimal)}\d*)?([eE][-+]?\d+)?\s*", text):
        return text.replace(thousands, "").replace(decimal, ".")
    return text.replace(",", ".") if re.fullmatch(r"\s*[-+]?\d*,\d+\s*", text) else text


def date_and_time(moment: datetime) -> str:
    return moment.strftime(f"{_language.date_format} %H:%M")


def day_and_month(moment: datetime) -> str:
    return moment.strftime(_language.day_format)


def listing(names: Iterable[str], most: int = 12) -> str:
    """Join names with commas, cutting a long list short."""
    every = list(names)
    if len(every) <= most:
        return ", ".join(every)
    return tr("{names} and {count} more", names=", ".join(every[:most]), count=len(every) - most)
