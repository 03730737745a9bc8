"""The languages that ship, and their catalogues. No Qt, so that subcommands can use them."""

from collections.abc import Iterable
from dataclasses import replace
from importlib import resources
from importlib.resources.abc import Traversable

from core.text import Language, mark

ENGLISH = "en"
#: All our texts have one context, so each has the same translation wherever it is used.
CONTEXT = "reconfig"
#: Qt's catalogue lacks these texts of its own dialogs. They go by Qt's context.
QT_GAPS = {"QFileDialog": (mark("&Look in:"), mark("Files of &type:"))}
#: This gives each language's own name for itself, and how it writes numbers and dates.
LANGUAGES = {
    ENGLISH: ("English", Language()),
    "pt_BR": (
        "Português (Brasil)",
        Language(
            decimal_mark=",",
            thousands_mark=".",
            date_format="%d/%m/%Y",
            day_format="%d/%m",
        ),
    ),
}


def best_match(wanted: Iterable[str]) -> str | None:
    """Return the code of the first language that ships, among tags such as "pt-BR" or "pt"."""
    by_language = {code.partition("_")[0]: code for code in LANGUAGES}
    languages = (tag.replace("-", "_").partition("_")[0].lower() for tag in wanted)
    return next((by_language[name] for name in languages if name in by_language), None)


def catalogue_file(code: str, suffix: str) -> Traversable:
    return resources.files("resources") / "translations" / f"reconfig_{code}{suffix}"


def read_catalogue(content: bytes) -> dict[str, str]:
    """Return the finished translations of a .ts file."""
    from xml.etree import ElementTree

    return {
        message.findtext("source", ""): translation.text
        for message in ElementTree.fromstring(content).iter("message")
        for translation in message.iter("translation")
        if translation.text and "type" not in translation.attrib
    }


def load_language(code: str) -> Language:
    """Return a language with the translations of its .ts file, since only Qt reads a .qm file."""
    language = LANGUAGES[code][1]
    if code == ENGLISH:
        return language
    return replace(language, translate=read_catalogue(catalogue_file(code, ".ts").read_bytes()).get)
