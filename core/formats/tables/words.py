"""Ids, choices and settings as people type them."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress

from core.edits.rows import ID_LISTS
from core.formats.report import ImportReport, note
from core.formats.tables.layout import Page
from core.formats.tables.vocabulary import CHOICES, FLAGS, by_word, fold
from core.network.schema import SCHEMA, Cell, Column, Table, cell_text
from core.reports.guard import GUARDED, MANGLED
from core.text import mark, tr

WHOLE = re.compile(r"(0|[1-9][0-9]*)([.,]0+)?")
SETTINGS = {"vmin": "v_min", "vmax": "v_max", "loadfactor": "load_factor"}
#: These settings hold no number, whatever they look like.
_TEXTS = (*ID_LISTS, "crew_at")


def read_words(pages: list[Page], report: ImportReport) -> None:
    """Tidy the ids, choices and settings in place.

    `pages` are in the schema's order, so ids are known before they are referred to.
    """
    known: dict[str, set[str]] = {"bus": set(), "branch": set()}
    for page in pages:
        columns = page.table.columns
        for column in SCHEMA[page.name]:
            if column.name not in page.headers or column.kind == "number":
                continue
            texts = [cell_text(cell) for cell in columns[column.name]]
            if column.choices:
                texts = _choices(page, column, texts, report)
            elif page.delimiter:
                texts = _from_csv(page, column, texts, report)
            if column.kind in known:
                texts = _references(page, texts, known[column.kind], report)
            elif column.kind == "id" and page.name in ("buses", "branches"):
                known[page.name.removesuffix("es")] = set(texts)
            columns[column.name] = list(texts)
        for name in page.extras if page.delimiter else ():
            key = name if unguarded(name) in columns else unguarded(name)
            columns[key] = [unguarded(cell_text(cell)) or None for cell in columns.pop(name)]
        if page.name == "settings":
            _settings(columns)
            _drop_unset(page.table)


def became_decimals(ids: Sequence[str]) -> bool:
    """Return whether these are whole numbers, some of which a program has written like 1.0."""
    if not all(map(WHOLE.fullmatch, filter(None, ids))):
        return False
    plain = [whole(text) for text in ids]
    return plain != list(ids) and len(set(plain)) == len(set(ids))


def unguarded(text: str) -> str:
    """Remove the apostrophe that makes a spreadsheet keep text as text."""
    return text[1:] if text.startswith("'") and GUARDED.match(text) else text


def whole(text: str) -> str:
    match = WHOLE.fullmatch(text)
    return match[1] if match else text


def _from_csv(page: Page, column: Column, texts: list[str], report: ImportReport) -> list[str]:
    for row, text in enumerate(texts) if column.kind != "text" else ():
        if MANGLED.fullmatch(text):
            question = tr(
                "{place}: a spreadsheet seems to have turned an id into '{value}'.",
                place=page.place(row),
                value=text,
            )
            report.ask("odd_ids", question, {"keep": tr("Such ids are the real ones")})
    if column.kind == "id" and became_decimals(texts):
        report.assumed.append(tr("Ids like 1.0 in {file} are whole numbers.", file=page.place()))
        return [whole(text) for text in texts]
    return [unguarded(text) for text in texts]


def loosely(text: str) -> str:
    """Return an id without what may differ in typing it: case, spaces and leading zeros."""
    return whole(re.sub(r"^0+(?=[0-9])", "", " ".join(text.casefold().split())))


def _references(page: Page, texts: list[str], ids: set[str], report: ImportReport) -> list[str]:
    """Return the ids that are meant.

    An unknown id that differs from just one by case, spaces or zeros is that one.
    """
    unknown = [text for text in dict.fromkeys(texts) if text and text not in ids]
    if not unknown:
        return texts
    counts = Counter(map(loosely, ids))
    alike = {key: name for name in ids if counts[key := loosely(name)] == 1}
    meant = {text: alike[key] for text in unknown if (key := loosely(text)) in alike}
    note(
        report.assumed,
        mark("Ids that {file} spells differently: {names}."),
        (f"'{text}' = {name}" for text, name in meant.items()),
        file=page.place(),
    )
    return [meant.get(text, text) for text in texts]


def _choices(page: Page, column: Column, texts: list[str], report: ImportReport) -> list[str]:
    typed = {text: fold(whole(text)) for text in dict.fromkeys(texts) if not text.startswith("-")}
    words = by_word(dict.fromkeys(column.choices, "") | CHOICES.get(column.name, FLAGS))
    used = set(typed.values())
    if column.name == "state":
        words |= _state_words(page, used, report)
    if column.name in ("switch", "kind") and "interruptor" in used:
        question = tr("{file}: what kind of switch is 'interruptor'?", file=page.place())
        kinds = {"breaker": tr("a breaker"), "load_break": tr("a load-break switch")}
        words["interruptor"] = report.ask(f"{page.name}.interruptor", question, kinds)
    meant = {text: words.get(word, text) for text, word in typed.items()}
    return [meant.get(text, text) for text in texts]


def _state_words(page: Page, used: set[str], report: ImportReport) -> dict[str, str]:
    """Return the states that ambiguous words stand for.

    NO and NA mean normally open beside NC or NF. Yes and 1 mean what the header says.
    """
    flags, header = by_word(FLAGS), fold(page.headers["state"])
    if used & {"nc", "nf"}:
        return {"no": "open", "na": "open"}
    if used.isdisjoint(flags):
        return {}
    if header in ("closed", "open", "normallyopen"):
        yes = header.removeprefix("normally")
    elif used <= {"", *flags}:
        question = tr(
            "{file}: what does 1 or yes mean in the column '{header}'?",
            file=page.place(),
            header=page.headers["state"],
        )
        yes = report.ask(
            f"{page.name}.state.yes", question, {"closed": tr("closed"), "open": tr("open")}
        )
    else:
        return {}
    no = "open" if yes == "closed" else "closed"
    return {word: yes if flag == "yes" else no for word, flag in flags.items()}


def _settings(columns: dict[str, list[Cell]]) -> None:
    names, values = columns.get("name", []), columns.get("value", [])
    for row, cell in enumerate(names):
        name = re.sub(r"[\s-]+", "_", cell_text(cell).lower().lstrip("-"))
        names[row] = name = SETTINGS.get(fold(name), name)
        if values and name not in _TEXTS:
            text = cell_text(values[row])
            if re.fullmatch(r"[0-9]+,[0-9]+", text) and not re.fullmatch(r"[1-9]\d\d?,\d{3}", text):
                values[row] = text.replace(",", ".")


def _drop_unset(settings: Table) -> None:
    """Drop the settings with an empty value, so that they keep their defaults."""
    if "value" in settings.columns and settings.row_numbers:
        kept = [bool(value) for value in settings.columns["value"]]
        settings.columns = {k: list(compress(cells, kept)) for k, cells in settings.columns.items()}
        settings.row_numbers = list(compress(settings.row_numbers, kept))
