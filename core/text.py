"""Words and numbers shown to users. English unless the window installs another language."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Language:
    translate: Callable[[str], str] = lambda text: text
    number: Callable[[float, int], str] = lambda value, decimals: f"{value:,.{decimals}f}"
    money: Callable[[float], str] = lambda value: f"${value:,.2f}"


_language = Language()


def use_language(language: Language) -> None:
    global _language
    _language = language


def tr(text: str, /, **values: object) -> str:
    """Translate a literal (or a `mark`ed one), then fill its `{named}` fields."""
    translated = _language.translate(text)
    return translated.format(**values) if values else translated


def mark(text: str) -> str:
    """Put a literal in the translation catalogue; `tr` translates it when it is shown."""
    return text


def number(value: float, decimals: int = 0) -> str:
    return _language.number(round(float(value), decimals) + 0.0, decimals)  # + 0.0: no "-0"


def money(value: float) -> str:
    return _language.money(float(value))


def listing(names: Iterable[str], most: int = 12) -> str:
    """Join names with commas, cutting a long list short."""
    every = list(names)
    if len(every) <= most:
        return ", ".join(every)
    return tr("{names} and {count} more", names=", ".join(every[:most]), count=len(every) - most)
