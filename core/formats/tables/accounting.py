"""The files, sheets and columns of our own tables, as entries in the account of an import."""

import glob
import re
from collections.abc import Iterable

from core.formats.account import Account
from core.formats.tables.layout import Page
from core.formats.tables.vocabulary import fold
from core.network.schema import SCHEMA, Cell, Tables
from core.text import mark

#: These tables have the column `assumed`.
WITH_ASSUMED = ("branches", "switches", "sources", "generators")
#: This matches the folded names of columns, sheets and files that are only for people to read.
LABELS = re.compile(
    r"(note|nota|observa|comment|coment|remark|descri).*|obs|name|nome|nombre|label|rotulo|etiqueta"
    r"|owner|proprietario|propietario|address|endereco|direccion|readme|leiame|leeme"
)


def enter_columns(account: Account, page: Page, used: Iterable[str]) -> None:
    """Enter a page's columns. `used` are those outside the schema that were put to use."""
    kind, columns = account.kind(page.name), page.table.columns
    held = {name: sum(map(_holds_data, columns[name])) for name in page.extras}
    kind.enter_table(len(page.table), held)
    kind.used.update(page.headers, used)
    for name in held:
        _excuse_label(account, f"{page.name}.{name}", name)


def enter_other(account: Account, name: str, title: str, lines: int) -> None:
    """Enter a file or sheet that is no table of the network. Its first line may be a header."""
    account.kind(name).enter_table(lines - (lines > 1), {})
    _excuse_label(account, name, title)


def _excuse_label(account: Account, name: str, title: str) -> None:
    if LABELS.fullmatch(fold(title)):
        reason = mark("By its name, it is for people to read.")
        account.declare_irrelevant({reason: re.sub(r"\s", "?", glob.escape(name))})


def mark_rows(account: Account, tables: Tables) -> Tables:
    """Mark as assumed each element with data in a column that was not read, perhaps misspelt."""
    unread = account.unread()
    for name in WITH_ASSUMED:
        own = {column.name for column in SCHEMA[name]}
        columns = tables[name].columns if name in tables else {}
        if not (keys := [key for key in columns if key not in own and f"{name}.{key}" in unread]):
            continue
        rows = [{"assumed": cell} for cell in tables[name].cells("assumed")]
        for at, row in enumerate(rows):
            account.describes(row, name, [key for key in keys if _holds_data(columns[key][at])])
        account.mark_elements()
        columns["assumed"] = [row["assumed"] for row in rows]
    return tables


def _holds_data(cell: Cell) -> bool:
    return cell not in ("", None)
