"""Mobile generators in the control room's network, so that its one state shows their islands."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.network.model import Network
from core.network.state import State


class Unit(NamedTuple):
    """One stay of a mobile generator at a bus."""

    id: str
    bus: str
    max_kva: float


def units_of(network: Network, first: int) -> tuple[Unit, ...]:
    """Return a network's generators from that row on."""
    table = network.generators
    buses = network.buses.ids(table.bus[first:])
    return tuple(map(Unit, table.id[first:], buses, table.max_kva[first:].tolist()))


def with_units(network: Network, units: tuple[Unit, ...], can_start: bool = False) -> Network:
    """Add the units after its own generators. Repeated calls give one object.

    Only the storm's order brings them there, so no other plan finds that they `can_start`.
    """
    return _with_units(network, units, can_start) if units else network


@lru_cache(maxsize=4)
def _with_units(network: Network, units: tuple[Unit, ...], can_start: bool) -> Network:
    from core.storms.mobile.units import with_units as connected

    made = connected(network, units)
    forming = np.r_[network.generators.grid_forming, [can_start] * len(units)]
    return replace(made, generators=replace(made.generators, grid_forming=forming))


def with_generators_of(state: State, old: Network, new: Network) -> State:
    """Return a state of one network on another that differs only in its mobile generators."""
    rows = [old.generators.index.get(name, -1) for name in new.generators.id]
    output_kva, forming = np.r_[state.output_kva, 0][rows], np.r_[state.forming, False][rows]
    return replace(state, output_kva=output_kva, forming=forming)
