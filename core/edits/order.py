"""The order of the devices at one end of a branch, where the first row is nearest the bus."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from core.edits.aiming import Aimer
from core.edits.plain import plain
from core.network.schema import Tables


def in_users_order(tables: Tables, aimer: Aimer, keys: Mapping[str, str]) -> Tables:
    """Put the devices in the user's order, at each end where the user has added or moved one.

    `keys` gives the id in `tables` of each of the user's devices.
    """
    rows, base, first_ids = plain(tables)["switches"], aimer.base["switches"], aimer.first_ids
    at_ends = defaultdict(list)
    for own in filter(keys.__contains__, aimer.mine["switches"].keys):
        imported = base.index.get(first_ids["switches"].get(own, own))
        end = rows.cell(keys[own], "branch"), rows.cell(keys[own], "end")
        at_ends[end].append((rows.index[keys[own]], imported))
    order = list(range(len(rows.keys)))
    for pairs in at_ends.values():
        now, before = zip(*pairs, strict=True)
        if None in before or list(before) != sorted(before):
            for place, row in zip(sorted(now), now, strict=True):
                order[place] = row
    if order == sorted(order):
        return tables
    table = tables["switches"]
    columns = {name: [cells[row] for row in order] for name, cells in table.columns.items()}
    return tables | {"switches": replace(table, columns=columns)}
