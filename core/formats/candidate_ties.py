"""A planner's table of the ties that could be built, for a network with or without a map."""

from typing import Any

from core.errors import InputError, must_be
from core.formats.report import ImportReport
from core.formats.storm.columns import TableKind
from core.formats.storm.read import Source, read_table
from core.formats.tables.vocabulary import fold
from core.formats.variants import TABLE
from core.network.model import Network
from core.text import mark, number, tr
from core.variants.changes import NewTie
from core.variants.conductors import catalogue_of
from core.variants.geometry import geometry_of
from core.variants.ties import LONGEST_KM, tie_nodes

_COLUMNS = ("from_bus", "to_bus", "length_km", "length_m", "conductor", "price")
TIES = TableKind(
    "ties",
    mark("Candidate ties"),
    "candidates candidateties interligacoes candidatas",
    {name: TABLE.columns[name] for name in _COLUMNS},
    (("from_bus",), ("to_bus",)),
)
_LENGTH_WORDS = ("length", "distance", "comprimento", "extensao", "distancia")


def read_candidate_ties(
    source: Source, network: Network, report: ImportReport | None = None
) -> tuple[NewTie, ...]:
    """Read a path, rows or a data frame. A tie with no length is a straight line on the map.

    Raise `InputError`, with the file and the row, for a tie that could not be built.
    """
    report = report or ImportReport()
    before, ties = set(report.unread), []
    entries = read_table(TIES, source, network, report)
    for column in sorted(report.unread.keys() - before):
        if fold(column.rpartition(": ")[2]).startswith(_LENGTH_WORDS):
            text = tr("{column} names no unit. Call it length_km or length_m.", column=column)
            raise InputError(text)
    for cells, origin in entries:
        values: dict[str, Any] = dict(cells)
        if "length_m" in values:
            values.setdefault("length_km", values.pop("length_m") / 1000)
        ties.append(NewTie(**values))
        try:
            _check(ties[-1], network)
        except InputError as error:
            raise InputError(f"{origin}: {error}") from None
    if not ties:
        raise InputError(tr("{file} has no rows.", file=tr(TIES.title)))
    return tuple(dict.fromkeys(ties))


def _check(tie: NewTie, network: Network) -> None:
    start, end = network.buses.index[tie.from_bus], network.buses.index[tie.to_bus]
    tie_nodes(network, start, end)
    if tie.conductor:
        catalogue_of(network).named(tie.conductor)
    if tie.price is not None and tie.price < 0:
        raise InputError(must_be("price", tr("at least {low}", low=0), tie.price))
    if tie.length_km is None:
        if not geometry_of(network).distance_km(start, end) >= 0:
            raise InputError(tr("No map to scale shows both ends of the tie. Give its length."))
    elif not 0 < tie.length_km <= LONGEST_KM:
        wanted = tr("above 0 and at most {high}", high=number(LONGEST_KM))
        raise InputError(must_be("length_km", wanted, tie.length_km))
