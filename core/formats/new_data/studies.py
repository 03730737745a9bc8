"""Carry each study's options and inputs, and the drawing, over to the ids of a new import."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from core.edits.difference import difference
from core.edits.merge import Merged
from core.edits.profiles import digests_of
from core.edits.rows import ID_LISTS, keys_of
from core.network.build import to_tables
from core.network.model import Network
from core.network.schema import SCHEMA
from core.operations.present import STUDY
from core.options import as_ids
from core.text import listing, tr

Record = Mapping[str, Any]
#: By option: the kinds of element that its ids may name.
_OPTIONS = {
    **dict.fromkeys(ID_LISTS, ("devices", "branches")),
    "feeder": ("devices", "branches", "buses"),
    **dict.fromkeys(("candidates", "calls", "crew_at"), ("buses",)),
    "empty": ("generators",),
}
#: The keys of a study's state that hold a result, or a choice among its solutions.
_OF_A_RESULT = ("result", "chosen", "row")


class Ids:
    """The id that each element of a study has in the updated study."""

    def __init__(self, old: Network, merged: Merged) -> None:
        self.old, self.new, self._merged = old, merged.network, merged
        #: What was left out of options and inputs because it is gone.
        self.dropped: list[str] = []

    @cached_property
    def kept(self) -> dict[str, dict[str, str]]:
        """By table, and for "devices": the elements that are still there."""
        keys, devices = self._merged.keys, self.old.devices
        found = {
            name: keys["switches" if row >= 0 else "branches"].get(name)
            for name, row in zip(devices.id, devices.row.tolist(), strict=True)
        }
        return keys | {
            "devices": {a: b for a, b in found.items() if b in self.new.devices.index and b}
        }

    @cached_property
    def changed(self) -> dict[str, dict[str, str]]:
        """The ids that differ. An element whose id another has taken gets one that none has."""
        changed = {}
        for table in ("buses", "branches", "switches", "generators", "devices"):
            kept, taken = self.kept[table], getattr(self.new, table).index
            reused = (n for n in getattr(self.old, table).id if n not in kept and n in taken)
            changed[table] = {was: now for was, now in kept.items() if was != now}
            changed[table] |= {name: f"{name} (old)" for name in reused}
        return changed

    @cached_property
    def is_unchanged(self) -> bool:
        """Whether the updated network is the study's own, row for row."""
        before, after = to_tables(self.old), to_tables(self.new)
        has_same_rows = all(keys_of(before, table) == keys_of(after, table) for table in SCHEMA)
        profiles = digests_of(self.old.profiles) == digests_of(self.new.profiles)
        return has_same_rows and profiles and not difference(before, after, {})

    def follow(self, name: str, *tables: str) -> str | None:
        """Return the new id, or None for an element that is gone. Any other name stays."""
        for table in tables:
            if name in getattr(self.old, table).index:
                if name not in self.kept[table]:
                    self.dropped.append(name)
                return self.kept[table].get(name)
        return name

    def each(self, names: Any, *tables: str) -> list[str]:
        return [new for name in as_ids(names) if (new := self.follow(name, *tables))]


def carried_studies(studies: Mapping[str, Record], ids: Ids) -> tuple[dict[str, Any], list[str]]:
    """Return the studies without their results, and sentences about what was left out."""
    if ids.is_unchanged:
        return dict(studies), []
    carried, notes = {}, list[str]()
    for name, state in studies.items():
        ids.dropped = []
        try:
            carried[name] = _carried(name, state, ids)
        except (AttributeError, LookupError, TypeError, ValueError):
            carried[name] = dict(state)  # It is damaged, and the study says so when it opens.
        if ids.dropped:
            text = tr(
                "Left out of the options and inputs of '{study}', since they are gone: {names}.",
                study=name,
                names=listing(dict.fromkeys(ids.dropped), 40),
            )
            notes.append(text)
    if any(state.get("result") for name, state in studies.items() if name != STUDY):
        notes.append(tr("Saved results were for the earlier data. Run those studies again."))
    return carried, notes


def _carried(study: str, state: Record, ids: Ids) -> dict[str, Any]:
    kept = {key: value for key, value in state.items() if key not in _OF_A_RESULT}
    if "options" in kept:
        kept["options"] = _options(kept["options"], ids)
    if parameters := kept.get("parameters"):
        lent = {n: [p, _options(own, ids)] for n, (p, own) in parameters["incidents"].items()}
        kept["parameters"] = {"standing": _options(parameters["standing"], ids), "incidents": lent}
    if "work" in kept:
        tables = {"bus": "buses", "branch": "branches"}
        places = ([kind, ids.follow(name, tables[kind])] for kind, name in kept["work"])
        kept["work"] = [place for place in places if place[1]]
    if study == "storm" and "tables" in kept:
        kept["tables"] = {
            name: _storm_rows(name, rows, ids) for name, rows in kept["tables"].items()
        }
    if study == "variants":
        from core.variants.saved import with_new_ids

        kept = dict(with_new_ids(kept, ids.changed))
    return kept


def _options(options: Record, ids: Ids) -> dict[str, Any]:
    return {
        name: ids.each(value, *_OPTIONS[name]) if name in _OPTIONS else value
        for name, value in options.items()
    }


def _storm_rows(table: str, rows: list[Record], ids: Ids) -> list[Record]:
    from core.formats.storm.columns import KINDS

    columns, kept = KINDS[table].columns, list[Record]()
    for row in rows:
        cells = dict(row)
        for name in (name for name, cell in row.items() if cell and name in columns):
            if (holds := columns[name].holds) == "buses":
                cells[name] = ", ".join(ids.each(str(row[name]), "buses"))
            elif holds in ("bus", "branch"):
                cells[name] = ids.follow(str(row[name]), "buses" if holds == "bus" else "branches")
        if all(cells[name] for name, cell in row.items() if cell):
            kept.append(cells)
    return kept


def carried_drawing(old: Network, merged: Merged) -> dict[str, Any]:
    """Each bus stays where it was drawn, but on a map one that the new data have moved."""
    drawing, buses, new = dict(old.drawing), merged.keys["buses"], merged.network.buses
    is_map = not drawing.get("schematic")
    east, north = merged.shift if is_map else (0.0, 0.0)
    positions = {}
    for was, (x, y) in drawing.get("positions", {}).items():
        if was in buses:
            at, row = old.buses.index[was], new.index[buses[was]]
            moved = np.hypot(
                old.buses.x[at] + east - new.x[row], old.buses.y[at] + north - new.y[row]
            )
            was_located = np.isfinite(old.buses.x[at]) or not np.isfinite(new.x[row])
            if not is_map or (was_located and not moved > merged.same_pole):
                positions[buses[was]] = x + east, y + north
    branches = merged.keys["branches"]
    ties = [branches[name] for name in drawing.get("ties", ()) if name in branches]
    known, now = set(branches.values()), merged.network.branches
    ties += [name for name in now.ids(~now.closed) if ties and name not in known]
    return drawing | {"positions": positions, "ties": ties}
