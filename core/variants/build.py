"""The network of a variant."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from core.edits.apply import apply_edits, taken
from core.edits.difference import difference
from core.errors import InputError, must_be
from core.network.build import build_network, to_tables
from core.network.model import Network
from core.network.schema import Tables
from core.text import joined, listing, tr
from core.variants.changes import Change, NewTie, Reconductor, TableEdits, Work
from core.variants.conductors import Catalogue, catalogue_of
from core.variants.prices import Price, PriceOptions
from core.variants.reconductoring import reconductor
from core.variants.site import MadeError, Site
from core.variants.switches import make_remote
from core.variants.ties import build_tie


class MisfitError(InputError):
    """A change cannot be made on this network. `index` is its place among the changes."""

    def __init__(self, cause: str, index: int = 0) -> None:
        super().__init__(cause)
        self.cause, self.index = cause, index


@dataclass(frozen=True, eq=False)
class Built:
    """New rows come last, so the old ones keep their indices unless an edit removes some.

    The network has no present state, tags or incidents, since it exists only on paper.
    """

    network: Network
    tables: Tables
    works: tuple[Work, ...]  # one for each change

    @property
    def price(self) -> float:
        return math.fsum(work.price for work in self.works)

    @property
    def price_assumed(self) -> bool:
        return any(work.price_assumed for work in self.works)


def build(
    network: Network,
    changes: Iterable[Change],
    prices: PriceOptions | None = None,
    tables: Tables | None = None,
) -> Built:
    """Make the changes in turn, or raise `MisfitError` for the first that does not fit.

    `tables` are those that the network was made from, if the changes are to be written into them.
    """
    tables, works = to_tables(network) if tables is None else tables, []
    changed, offered = network, catalogue_of(network).conductors
    kept = {name: getattr(network, name) for name in ("inputs", "import_report", "is_drill")}
    for index, change in enumerate(changes):
        own = catalogue_of(changed)  # A conductor stays on offer when its last line is replaced.
        catalogue = Catalogue(own.conductors | offered, own.of_branch)
        site = Site(changed, tables, catalogue, prices or PriceOptions())
        try:
            works.append(_make(site, change))
            tables = site.tables
            changed = replace(build_network(network.name, tables), **kept)
        except InputError as error:
            raise MisfitError(error.args[0], index) from None
    return Built(changed, tables, tuple(works))


def is_made(network: Network, changes: Iterable[Change]) -> bool:
    """Say whether the network has all of these changes already, as after adopting them."""
    tables, count = to_tables(network), 0
    for change in changes:
        try:
            _make(Site(network, tables, catalogue_of(network), PriceOptions()), change)
        except MadeError:
            count += 1
        except InputError:
            return False
        else:
            return False
    return count > 0


def _make(site: Site, change: Change) -> Work:
    if change.price is not None and not 0 <= change.price < 1e15:
        raise InputError(must_be("price", tr("at least {low}", low=0), change.price))
    if isinstance(change, NewTie):
        return build_tie(site, change)
    if isinstance(change, Reconductor):
        return reconductor(site, change)
    if isinstance(change, TableEdits):
        return _edit(site, change)
    return make_remote(site, change)


def _edit(site: Site, change: TableEdits) -> Work:
    applied = apply_edits(site.tables, change.edits)
    if (
        change.edits
        and not difference(site.tables, applied.tables)
        and all(
            each.reason == taken(each.edit.table, each.edit.key)
            or each.edit.kind in ("remove", "rename")
            for each in applied.misfits
        )
    ):
        raise MadeError(tr("The tables have these edits already."))
    if applied.misfits:
        raise InputError(applied.misfits[0].reason)
    site.tables = applied.tables
    texts = listing((edit.text for edit in change.edits), most=3)
    sentence = joined(
        [
            tr("Edits to the tables: {edits}.", edits=texts),
            tr("They have no price yet.") if change.price is None else None,
        ]
    )
    edited = (edit for edit in change.edits if edit.table == "branches" and edit.kind != "remove")
    branches = tuple(dict.fromkeys(edit.key for edit in edited))
    return Work(sentence, *Price(0.0, True).unless(change.price), branches)
