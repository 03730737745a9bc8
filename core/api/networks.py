"""Reading and writing a network, and its short display."""

import warnings
from collections.abc import Mapping
from os import PathLike
from typing import TYPE_CHECKING

import numpy as np

from core.api.display import Card
from core.api.keyword import Keyword, checked_path, checked_source, flag, wrong_type
from core.api.keywords import ANSWERS
from core.formats import save
from core.formats.load import import_network
from core.formats.report import ImportReport
from core.network.model import Network
from core.operations.present import has_present_state
from core.reports.present import state_left_out_text
from core.text import tr

if TYPE_CHECKING:
    from core.api.results.update import UpdateResult

Path = str | PathLike[str]


def load_network(
    source: Path, answers: Mapping[str, str] | None = None, profiles: Path | None = None
) -> Network:
    """Read a network from a path in any supported format, or a sample by its name.

    `answers` settles what the error about an ambiguous file asks. `profiles` is a file of profiles,
    or a meter export, to use in place of the network's own.
    """
    if not isinstance(source, str | PathLike):
        raise wrong_type("source", tr("a path"), source)
    return import_network(checked_path(source), *_reading(answers, profiles)).network


def save_network(network: Network, path: Path, *, overwrite: bool = False) -> None:
    """Write a folder of CSV files, or the format that the path's ending names.

    What exists is replaced only with `overwrite`. It never replaces what the network was read from,
    nor a study file with tags, permits or an open incident. Only a study file (.reconfig) holds the
    present state, so a warning says when that is left out.
    """
    if not isinstance(network, Network):
        raise wrong_type("network", "core.Network", network)
    name = Keyword("path", "path", "", "").taken(path)
    save.save_network(network, name, flag("overwrite", "").taken(overwrite))
    if not save.keeps_present_state(network, name) and has_present_state(network):
        warnings.warn(state_left_out_text(), stacklevel=2)


def keep_edits(
    new: Network | Path,
    old: Network | Path,
    *,
    imported_from: Path | None = None,
    answers: Mapping[str, str] | None = None,
    profiles: Path | None = None,
) -> "UpdateResult":
    """Carry what was changed in the study `old` into the import `new`, as `--keep-edits` does.

    `result.network` is the updated network, and the result's tables say what became of each edit.
    `imported_from` is the file that `old` came from, if it has no record of its import. `answers`
    and `profiles` are for a `new` that is a path; the answers of the earlier import are used again.
    """
    from core.api.results.result import Called, adopted
    from core.api.results.update import UpdateResult
    from core.formats import new_data

    source, earlier = checked_source(new), checked_source(old)
    first = Keyword("imported_from", "path", "").taken(imported_from)
    if not isinstance(source, Network):
        found = new_data.load_with_edits(source, earlier, *_reading(answers, profiles), first)
    elif answers is None and profiles is None:
        found = new_data.keep_edits(source, earlier, first)
    else:
        raise wrong_type("new", tr("a path"), new)
    read = (*found.network.inputs, *(earlier.inputs if isinstance(earlier, Network) else [earlier]))
    called = Called(inputs=(*read, *filter(None, [first])), network=found.network)
    return adopted(UpdateResult, found, called=called)


def _reading(answers: object, profiles: object) -> tuple[dict[str, str] | None, str | None]:
    return ANSWERS.taken(answers), Keyword("profiles", "path", "").taken(profiles)


def card_of(network: Network, in_full: bool = False) -> Card:
    figures = {
        "buses": len(network.buses),
        "branches": len(network.branches),
        "devices": int(network.devices.real.sum()),
        "sources": len(network.sources),
        "p_kw": float(network.buses.p_kw.sum()),
        "model": network.model,
    }
    if customers := round(np.nansum(network.buses.customers)):
        figures["customers"] = customers
    card = Card(figures, kind="Network", name=network.name)
    if has_present_state(network):
        card.alerts = [tr("It carries a present state, with its tags and incidents.")]
    if in_full:
        report = ImportReport(**network.import_report)
        card.notes = [report.tally()] * report.needs_attention
    return card
