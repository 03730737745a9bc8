"""A table of each feeder's recorded SAIFI and SAIDI, which is put on the network's buses."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.errors import InputError, must_be
from core.formats.report import ImportReport
from core.formats.storm.columns import MINUTES, Column, Header, TableKind
from core.formats.storm.read import Entry, Source, read_table
from core.formats.tables.vocabulary import fold
from core.network.build import build_network
from core.network.feeders import feeders_in
from core.network.model import Network
from core.network.schema import Table
from core.network.topology import trace
from core.text import as_typed, listing, mark, tr

MOST_YEARS, HOURS_A_YEAR = 100, 8784


class _History(TableKind):
    def header(self, text: str) -> Header | None:
        """Return what a header means.

        DEC is in hours by its definition. SAIDI is as often in minutes, so it needs a unit.
        """
        found = super().header(text)
        if found and found.unit is None and fold(text).startswith("dec"):
            return found._replace(unit=MINUTES["h"])
        return found


HISTORY = _History(
    "history",
    mark("Record##of interruptions"),
    "record reliability historico continuidade indicadores",
    {
        "feeder": Column(
            "text",
            "feeders feederid feedername circuit alimentador alimentadores circuito ctmt id name "
            "nome codid codigo",
        ),
        "year": Column("text", "ano"),
        "years": Column("number", "anos numberofyears numerodeanos"),
        "saifi": Column("number", "fec fecapurado saifirecorded recordedsaifi"),
        "saidi": Column("hours", "dec decapurado saidirecorded recordedsaidi"),
    },
    (("feeder",), ("saifi",), ("saidi",)),
)


class FeederRecord(NamedTuple):
    """A feeder's indices for one year, as a mean over some years."""

    saifi: float
    saidi_h: float
    years: float
    origin: str  # the file and row


def with_history(network: Network, source: Source, report: ImportReport | None = None) -> Network:
    """Return the network with the record of each feeder that the table names.

    The record is kept by bus, so it stays with the customers who had it if the feeders change.
    """
    records, names = read_history(source, report), feeders_in(network).name
    for name, record in records.items():
        if feeder_called(name, names) is None:
            text = tr(
                "{place}: {network} has no feeder '{id}'. Its feeders are {names}.",
                place=record.origin,
                network=network.name,
                id=name[:60],
                names=listing(names),
            )
            raise InputError(text)
    return with_records(network, records)


def read_history(source: Source, report: ImportReport | None = None) -> dict[str, FeederRecord]:
    """Return the records by feeder. A feeder may have a row for each year, if a column names it."""
    rows: dict[str, list[Entry]] = defaultdict(list)
    for entry in read_table(HISTORY, source, _no_network(), report):
        earlier = rows[(name := str(entry.cells["feeder"])).casefold()]
        year = entry.cells.get("year")
        if any(None in (year, then := e.cells.get("year")) or then == year for e in earlier):
            text = tr(
                "{place}: feeder '{id}' has a row already. Give it one row, or one for each year "
                "with a column 'year'.",
                place=entry.origin,
                id=name[:60],
            )
            raise InputError(text)
        earlier.append(entry)
    if not rows:
        raise InputError(tr("The table of the record has no rows."))
    return {str(entries[0].cells["feeder"]): _mean(entries) for entries in rows.values()}


def with_records(network: Network, records: Mapping[str, FeederRecord]) -> Network:
    """Put each record on its feeder's customers. Feeders that the network lacks are passed over."""
    buses, feeders = network.buses, feeders_in(network)
    of_bus, groups = feeders.of_buses(trace(network)), np.array(buses.record_group, object)
    columns = np.array([buses.fic, buses.dic_h, buses.record_years])
    for name, record in records.items():
        if (at := feeder_called(name, feeders.name)) is not None:
            own = (of_bus == at) & (buses.customers > 0)
            columns[:, own], groups[own] = np.array(record[:3])[:, None], feeders.name[at]
    fic, dic_h, years = columns
    changed = replace(buses, fic=fic, dic_h=dic_h, record_years=years, record_group=tuple(groups))
    return replace(network, buses=changed)


def feeder_called(name: str, names: tuple[str, ...]) -> int | None:
    """Return the number of the feeder with this name, whatever its case."""
    if name in names:
        return names.index(name)
    alike = [at for at, each in enumerate(names) if each.casefold() == name.casefold()]
    return alike[0] if len(alike) == 1 else None


def _mean(entries: list[Entry]) -> FeederRecord:
    rows = []
    for cells, origin in entries:
        saifi, saidi_h, years = (float(cells.get(key, 1)) for key in ("saifi", "saidi", "years"))
        if not 0 < years <= MOST_YEARS:
            wanted = tr("the number of years that the record covers, up to {most}", most=MOST_YEARS)
            raise InputError(f"{origin}: {must_be('years', wanted, as_typed(years))}")
        if saidi_h > HOURS_A_YEAR or bool(saidi_h) != bool(saifi):
            text = tr(
                "{place}: {count} interruptions in a year cannot last {hours} hours.",
                place=origin,
                count=as_typed(saifi),
                hours=as_typed(saidi_h),
            )
            raise InputError(text)
        rows.append((saifi, saidi_h, years))
    table = np.array(rows)
    saifi, saidi_h = np.average(table[:, :2], 0, table[:, 2]).round(9).tolist()
    return FeederRecord(saifi, saidi_h, float(table[:, 2].sum()), entries[0].origin)


def _no_network() -> Network:
    """Return a stand-in network for the reader of tables. This table names no bus or branch."""
    buses = Table({"id": ["1", "2"], "kv": [1.0] * 2, "p_kw": [0.0] * 2, "q_kvar": [0.0] * 2})
    line = Table({"id": ["1"], "from_bus": ["1"], "to_bus": ["2"], "r_ohm": [1.0], "x_ohm": [1.0]})
    return build_network("", {"buses": buses, "branches": line, "sources": Table({"bus": ["1"]})})
