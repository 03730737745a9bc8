"""Other ways to draw a network than its own layout: map or schematic, low voltage folded. No Qt."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from core.network.model import Flags, Ints
from core.network.services import low_voltage_buses
from reconfig_desktop.model.layout import Layout, lay_out

#: With fewer transformers, the low voltage is what the network is about.
FEWEST_TO_FOLD = 3


@lru_cache(maxsize=2)
def hosts(layout: Layout) -> Ints:
    """Return the bus that each folds into, which is itself unless it is at low voltage."""
    forest, own = layout.forest, np.arange(len(layout.xy))
    folds: Flags = low_voltage_buses(layout.network) & (forest.parent >= 0)
    while (feeds := ~folds & folds[forest.parent] & (forest.parent >= 0)).any():
        folds[forest.parent[feeds]] = False  # Power steps up again below it.
    host = np.where(folds, forest.parent, own)
    while not np.array_equal(further := host[host], host):
        host = further
    return host if len(np.unique(host[folds])) >= FEWEST_TO_FOLD else own


def can_fold(layout: Layout) -> bool:
    return bool((hosts(layout) != np.arange(len(layout.xy))).any())


@lru_cache(maxsize=4)
def view_of(layout: Layout, schematic: bool, folded: bool) -> Layout:
    """Return a view's layout: `layout` itself if it will do, as the user may have arranged it."""
    network, host = layout.network, hosts(layout)
    if not (folded and can_fold(layout)):
        return layout if schematic == layout.schematic else lay_out(network, not schematic)
    kept = host == np.arange(len(host))
    if schematic:
        xy = lay_out(network.part(kept), use_coordinates=False).xy[(np.cumsum(kept) - 1)[host]]
        return Layout(network, xy, True, ~kept)
    whole = view_of(layout, False, False)
    return replace(whole, xy=whole.xy[host], folded=~kept)
