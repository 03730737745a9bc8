"""A table of variants, as a planner types it in a spreadsheet: one row for each change."""

import re
from collections.abc import Mapping
from typing import Any

from core.errors import InputError, must_be
from core.formats.report import ImportReport
from core.formats.storm.cells import Value
from core.formats.storm.columns import Column, TableKind
from core.formats.storm.read import Source, read_table
from core.formats.tables.vocabulary import FLAGS, by_word, fold
from core.network.model import Network
from core.text import listing, mark, tr
from core.variants.build import MisfitError, build
from core.variants.changes import Change, NewTie, Reconductor, RemoteSwitch, Variant

TABLE = TableKind(
    "variants",
    mark("Variants"),
    "alternatives variantes alternativas",
    {
        "variant": Column("text", "alternative variante alternativa name nome option opcao"),
        "from_bus": Column("bus", "from de barrade barrainicial origem"),
        "to_bus": Column("bus", "to para barrapara barrafinal destino"),
        "at_bus": Column("bus", "nabarra bus barra"),
        "id": Column("place", "ids branches branch device ramos ramo trechos trecho dispositivo"),
        "conductor": Column("text", "conductortype condutor tipodecondutor cabo"),
        "length_km": Column("number", "km comprimentokm extensaokm distancekm distanciakm"),
        "length_m": Column("number", "comprimentom extensaom distancem distanciam"),
        "switch": Column("text", "switchkind chave tipodechave"),
        "remote": Column("text", "telecomando telecomandada remota remoto"),
        "price": Column("number", "cost preco custo precor custor valor valorr priceusd costusd"),
        "change": Column("text", "kind type work mudanca alteracao obra tipo"),
    },
    (("change",),),
)
_CHANGES = by_word(
    {
        "tie": "newtie interligacao novainterligacao",
        "conductor": "reconductor reconductoring condutor recondutoramento recondutorar",
        "remote": "remoteswitch remotecontrol telecomando chavetelecomandada",
    }
)
_SWITCHES = by_word(
    {
        "load_break": "switch lbs loadbreakswitch chave chavesobcarga sobcarga",
        "breaker": "cb circuitbreaker disjuntor",
        "recloser": "religador",
        "disconnector": "seccionadora chavefaca faca",
    }
)
#: The columns that each kind of change reads, beside `variant`, `change` and `price`.
_USED = {
    "tie": ("from_bus", "to_bus", "id", "conductor", "length_km", "length_m", "switch", "remote"),
    "conductor": ("from_bus", "to_bus", "id", "conductor"),
    "remote": ("id", "at_bus"),
}
_NEEDED = {"tie": ("from_bus", "to_bus"), "conductor": ("conductor",), "remote": ("id",)}


def read_variants(
    source: Source, network: Network, report: ImportReport | None = None
) -> tuple[Variant, ...]:
    """Read a path, rows or a data frame. A row with no name belongs to the variant above it.

    Raise `InputError`, with the file and the row, for a change that cannot be made on the network.
    """
    report = report or ImportReport()
    before, name = set(report.unread), ""
    rows: dict[str, list[tuple[Change, str]]] = {}
    for cells, origin in read_table(TABLE, source, network, report):
        try:
            if not (name := str(cells.get("variant", name))):
                raise InputError(tr("{column} is empty.", column="variant"))
            rows.setdefault(name, []).append((_change(cells, network), origin))
        except InputError as error:
            raise InputError(f"{origin}: {error}") from None
    for column in report.unread.keys() - before:  # Passed over, it would leave a straight line.
        if fold(column.rpartition(": ")[2]) in ("length", "comprimento", "extensao", "distancia"):
            text = tr("{column} names no unit. Call it length_km or length_m.", column=column)
            raise InputError(text)
    for listed in rows.values():
        try:
            build(network, (change for change, _ in listed))
        except MisfitError as error:
            raise InputError(f"{listed[error.index][1]}: {error.cause}") from None
    return tuple(Variant(key, tuple(c for c, _ in listed)) for key, listed in rows.items())


def _change(cells: Mapping[str, Value], network: Network) -> Change:
    kind = _choice(cells, "change", _CHANGES)
    if idle := [key for key in cells if key not in ("variant", "change", "price", *_USED[kind])]:
        text = tr("A change of the kind '{kind}' has no {column}.", kind=kind, column=idle[0])
        raise InputError(text)
    if lacking := [key for key in _NEEDED[kind] if key not in cells]:
        raise InputError(tr("{column} is empty.", column=lacking[0]))
    values: dict[str, Any] = {k: v for k, v in cells.items() if k not in ("variant", "change")}
    if kind == "remote":
        return RemoteSwitch(**values)
    if kind == "conductor":
        text = values.pop("id", "")
        names = [text] if text in network.branches.index else re.split(r"\s*[,;\n]\s*", text)
        return Reconductor(branches=tuple(filter(None, names)), **values)
    if "length_m" in values:
        values.setdefault("length_km", values.pop("length_m") / 1000)
    if "switch" in values:
        values["switch"] = _choice(cells, "switch", _SWITCHES)
    if "remote" in values:
        values["remote"] = _choice(cells, "remote", by_word(FLAGS)) == "yes"
    return NewTie(**values)


def _choice(cells: Mapping[str, Value], column: str, words: Mapping[str, str]) -> str:
    if (found := words.get(fold(str(cells[column])))) is None:
        wanted = tr("one of {choices}", choices=listing(dict.fromkeys(words.values())))
        raise InputError(must_be(column, wanted, cells[column]))
    return found
