"""Words, numbers and dates shown to users. English unless another language is installed."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial
from typing import Any

#: The text after this tells two senses of a word apart, as in "Open##state", and is never shown.
SENSE = "##"
_FIELD = re.compile(r"(?:(\w+) )?\{(\w+)\}")
_FIRST_WORD = re.compile(r"[^\W\d_]{3,}(?=[ ._-])")


@dataclass(frozen=True)
class Language:
    """A language's words and formats. `translate` gives None or "" for an unknown text."""

    translate: Callable[[str], str | None] = dict[str, str]().get  # A lambda would not pickle.
    decimal_mark: str = "."
    thousands_mark: str = ","
    date_format: str = "%Y-%m-%d"
    day_format: str = "%m-%d"


class Text(str):
    """Words that remember how they were made, so that a saved file can show them in any language.

    `recipe` is the name of a function of this module, and its arguments.
    """

    recipe: tuple[Any, ...]

    def __str__(self) -> str:
        return self


def _made(words: str, *recipe: Any) -> Text:
    text = Text(words)
    text.recipe = recipe
    return text


_language, _currency = Language(), "$"


def use_language(language: Language) -> None:
    global _language
    _language = language


def current_language() -> Language:
    return _language


def use_currency(sign: str) -> None:
    """Show this sign for each `$` of a text. It is only a label: no amount is converted."""
    global _currency
    _currency = sign.strip() or "$"


def current_currency() -> str:
    return _currency


@contextmanager
def speaking(language: Language | None = None) -> Iterator[None]:
    """Use this language, if one is given. The language and the currency are put back afterwards."""
    global _language, _currency
    before, _language = (_language, _currency), language or _language
    try:
        yield
    finally:
        _language, _currency = before


def tr(text: str, /, **values: object) -> str:
    """Translate a literal (or a `mark`ed one), then fill its `{named}` fields."""
    shown = {name: str(value) for name, value in values.items()}
    words = (_language.translate(text) or text.partition(SENSE)[0]).replace("$", _currency)
    if shown:
        words = _FIELD.sub(partial(_filled, shown), words)
    return _made(words, "tr", text, shown)


def _filled(values: dict[str, str], field: re.Match[str]) -> str:
    """Return a field's value, without doubling the word before it.

    With an id of "Switch 34", "Open switch {id}" is "Open Switch 34".
    """
    word, name = field.groups()
    if (value := values.get(name)) is None:
        return field[0]
    own = name in ("id", "here", "there") and word and _FIRST_WORD.match(value)
    return value if not word or (own and own[0].lower() == word.lower()) else f"{word} {value}"


def mark(text: str) -> str:
    """Put a literal in the translation catalogue; `tr` translates it when it is shown."""
    return text


def wording(text: str) -> str:
    """Return the literal that `tr` made a text from. Any other text comes back as it is."""
    return str(text.recipe[1]) if isinstance(text, Text) and text.recipe[0] == "tr" else text


def number(value: float, decimals: int = 0) -> str:
    text = f"{round(float(value), decimals) + 0.0:,.{decimals}f}"  # + 0.0: no "-0"
    whole, point, fraction = text.partition(".")
    whole = whole.replace(",", _language.thousands_mark)
    words = whole + (point and _language.decimal_mark) + fraction
    return _made(words, "number", float(value), decimals)


def money(value: float) -> str:
    gap = "\N{NO-BREAK SPACE}" * (len(_currency) > 1)
    return joined(["-" * (round(value, 2) < 0), _currency + gap, number(abs(value), 2)], "")


def joined(parts: Iterable[str | None], between: str = " ") -> str:
    """Join the parts that are not empty."""
    kept = [part for part in parts if part]
    return _made(between.join(kept), "joined", kept, between)


def decimal_mark() -> str:
    return _language.decimal_mark


def as_typed(value: float) -> str:
    """Return a number as it would be typed: with the digits that it has, and no thousands mark."""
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
    return _made(moment.strftime(f"{_language.date_format} %H:%M"), "time", moment.isoformat())


def day(value: date) -> str:
    """Return a date with its weekday."""
    return joined([weekday(value.weekday()), value.strftime(_language.date_format)])


def date_pattern() -> str:
    """Return how dates are written, as `strftime` takes it."""
    return _language.date_format


def weekday(index: int) -> str:
    """Return a weekday's short name. Monday is 0."""
    names = tr("Mon"), tr("Tue"), tr("Wed"), tr("Thu"), tr("Fri"), tr("Sat"), tr("Sun##day")
    return names[index]


def duration(seconds: float, least_s: int = 1) -> str:
    """Return a time in seconds, minutes, or hours and minutes.

    A `least_s` of 60 rules out seconds.
    """
    minutes, hours = int(seconds // 60), int(seconds // 3600)
    if seconds < 100 and least_s < 60:
        return tr("{value} s", value=number(max(seconds, least_s)))
    whole_hours = tr("{value} h", value=number(hours)) if hours else ""
    return joined([whole_hours, tr("{value} min", value=minutes % 60)])


def day_and_month(moment: datetime) -> str:
    return moment.strftime(_language.day_format)


def listing(names: Iterable[str], most: int = 12) -> str:
    """Join names with commas, cutting a long list short."""
    every = list(names)
    if len(every) <= most:
        return joined(every, ", ")
    first = joined(every[:most], ", ")
    return tr("{names} and {count} more", names=first, count=number(len(every) - most))


def with_recipes(data: Any) -> Any:
    """Return JSON data in which each `Text` is an object, for `from_recipe` to read."""
    if isinstance(data, Text) and data:
        return {"$text": with_recipes(data.recipe)}
    if isinstance(data, dict):
        return {key: with_recipes(value) for key, value in data.items()}
    return [with_recipes(each) for each in data] if isinstance(data, list | tuple) else data


def from_recipe(record: dict[str, Any]) -> Any:
    """Return a saved `Text` in the present language, as the `object_hook` of a JSON reader.

    Any other object comes back as it is.
    """
    match record.get("$text"):
        case ["tr", str(text), dict(values)]:
            return tr(text, **values)
        case ["number", int(value) | float(value), int(decimals)] if 0 <= decimals < 16:
            return number(value, decimals)
        case ["joined", list(parts), str(between)]:
            return joined(map(str, parts), between)
        case ["time", str(moment)]:
            return date_and_time(datetime.fromisoformat(moment))
    return record


def printable(text: str) -> str:
    """Return a text as one line, whatever line breaks or escape codes it holds."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
