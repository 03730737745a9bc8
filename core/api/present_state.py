"""The present state and its tags, which go wherever a network's tables go."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from core.api.sealed import changed, sealed, unsealed
from core.edits.merge import Merged
from core.errors import InputError
from core.formats.load import as_drill
from core.formats.new_data.room import carried_room
from core.formats.new_data.studies import Ids
from core.formats.study_file import is_drill
from core.network.model import Network
from core.network.public import PlainTable
from core.network.schema import PRESENT_STATE, Table, Tables
from core.operations.edits import follow_edit
from core.operations.migrate import OLD_KEYS, read_room
from core.operations.present import STUDY, has_present_state
from core.operations.saved import room_to_json
from core.text import listing, mark, tr

_NAMED = ("buses", "branches", "switches", "generators")


def present_table(network: Network) -> PlainTable | None:
    """Return the control room's record as a table, if a study would start from it."""
    record = network.studies.get(STUDY, {})
    if not (
        network.is_drill or record.get("options", {}).get("lock") or has_present_state(network)
    ):
        return None
    return sealed({"connections": _connections(network), "record": record})


def unmarked(tables: Tables) -> Tables:
    """Take the column `present_state` off `sources`, for a network that is to keep its tags."""
    if "sources" not in tables:
        return tables
    columns = {
        key: cells for key, cells in tables["sources"].columns.items() if key != PRESENT_STATE
    }
    return tables | {"sources": replace(tables["sources"], columns=columns)}


def with_present_table(network: Network, table: Table) -> Network:
    """The record names devices and their normal state, so those must be as they were."""
    found = unsealed(PRESENT_STATE, table)
    if not isinstance(record := found.get("record"), dict):
        raise changed(PRESENT_STATE)
    if found.get("connections") != _connections(network):
        text = mark(
            "These tables come with a present state and its tags, and their connections or "
            "switches have changed. Use network.with_tables, which keeps the tags. To study the "
            "network as built, remove the table 'present_state' and that column of sources."
        )
        raise InputError(tr(text))
    network = replace(network, studies={STUDY: record})
    read_room(network, record)
    return as_drill(network) if is_drill(network.studies) else network


def with_state_of(old: Network, new: Network) -> Network:
    """No switch moves and no tag comes off, or else it is refused. `new` has the old studies."""
    if STUDY not in old.studies or _connections(old) == _connections(new):
        return new
    if old.is_drill:
        raise InputError(tr("The connections and switches of a drill cannot be changed."))
    room = read_room(old, record := old.studies[STUDY])
    if locked := [name for name in room.lock if not len(new.known_devices([name]))]:
        text = mark("The new tables lack {names}, which the study has locked. Put them back.")
        raise InputError(tr(text, names=listing(locked)))
    if has_present_state(old):
        same = {
            table: {
                name: name for name in getattr(old, table).id if name in getattr(new, table).index
            }
            for table in _NAMED
        }
        record, _ = carried_room(old, new, Ids(old, Merged({}, new, [], [], same, (0, 0), 0, [])))
    else:
        follow_edit(room, new, {})
        record = {k: v for k, v in record.items() if k not in OLD_KEYS} | room_to_json(room)
    return replace(new, studies={**old.studies, STUDY: record})


def _connections(network: Network) -> str:
    """Return a digest of what is joined to what, and of the devices in their normal state."""
    buses, branches, devices = network.buses, network.branches, network.devices
    ends = buses.ids(branches.from_bus), buses.ids(branches.to_bus)
    columns = devices.end.tolist(), devices.real.tolist(), devices.closed.tolist()
    parts: tuple[Iterable[Any], ...] = (
        buses.id,
        zip(branches.id, *ends, strict=True),
        zip(devices.id, branches.ids(devices.branch), *columns, strict=True),
        zip(network.generators.id, buses.ids(network.generators.bus), strict=True),
        buses.ids(network.sources.bus),
        network.phase_regulators.id,
    )
    return "sha256:" + hashlib.sha256(json.dumps(list(map(sorted, parts))).encode()).hexdigest()
