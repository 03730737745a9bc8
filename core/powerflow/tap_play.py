"""How far a real voltage may be from the flow's, since a regulator rests anywhere in its band.

That margin is called the *play*. At rest, a bus has the play of the nearest free regulator above
it, which makes up for all those further up. Just after a step the taps have not moved, so a
regulator passes on the play that it had before. If a regulator above it has been moved by the step,
that one's band is added, since the lower one had been making up for it.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.network.model import Flags, Floats, Ints, Network
from core.powerflow.result import Flow

#: One step of a tap, as a share of the voltage.
TAP_PU = 0.00625
_WAYS = np.array([[-1], [1]])


def play_pu(network: Network, flow: Flow, before: Flow | None = None) -> Floats:
    """Return how much lower, and how much higher, each phase of each bus may really be.

    With `before`, `flow` is the instant after the step that led on from that flow.
    """
    rows, rested, units = network.regulator_branch, before or flow, _units_of(network)
    assert flow.phases and rested.phases
    now, then = flow.phases.control[: len(rows)], rested.phases.control[: len(rows)]
    band_pu, boost_pu = units.band_pu, then["boost_pu"]
    is_known = now["held"] | then["held"] | (network.phase_regulators.most_steps == 0)
    is_known |= abs(boost_pu) > band_pu / 2 + TAP_PU / 2  # It has run out of taps.
    room_pu = np.minimum(np.maximum(band_pu / 2 + _WAYS * boost_pu, 0), band_pu) * ~is_known
    by_bank = (room_pu[:, :, None, None] * units.governs).max(axis=1, initial=0)
    if before:
        was_live = before.supplied[network.branches.from_bus[rows]]
        is_set = now["held"] & (~then["held"] | (now["position"] != then["position"]))
        if is_set.any() or not was_live.all():
            parent = nearest_above(network, flow, rows.tolist())[feeding_buses(network, flow, rows)]
            is_above = parent[:, None] == rows
            has_moved = is_set | (~was_live[:, None] & (was_live | now["held"]))
            more_pu = (is_above * band_pu).max(axis=1) * (is_above & has_moved).any(axis=1)
            by_bank[:, :-1] += (more_pu * ~is_known)[units.first, None]
    return by_bank.take(units.bank[nearest_above(network, flow, rows[~is_known].tolist())], 1)


class _Units(NamedTuple):
    """The regulators in banks, one for each branch. The last bank is empty, and stands for none."""

    band_pu: Floats  # by unit
    governs: Flags  # by unit, bank and phase
    first: Ints  # by bank: its first unit
    bank: Ints  # by branch, and then for no branch


@lru_cache(maxsize=4)
def _units_of(network: Network) -> _Units:
    table, windings = network.phase_regulators, network.phase_windings
    rows, first = np.unique(network.regulator_branch, return_index=True)
    bank = np.full(len(network.branches) + 1, len(rows))
    bank[rows] = np.arange(len(rows))
    governs = np.zeros((len(table), len(rows) + 1, 3), bool)
    for unit, row in enumerate(network.regulator_branch.tolist()):
        nodes = windings.nodes[windings.index[table.winding[unit]]]
        governs[unit, bank[row]] = [each in nodes for each in "abc"]
    return _Units(table.band_v / table.set_v, governs, first, bank)


def feeding_buses(network: Network, flow: Flow, rows: Ints | int) -> Ints:
    """Return the end from which each of these branches is fed."""
    assert flow.feeding is not None
    start, end = network.branches.from_bus[rows], network.branches.to_bus[rows]
    return np.where(flow.feeding[end] == rows, start, end)


def nearest_above(network: Network, flow: Flow, rows: list[int]) -> Ints:
    """Return for each bus the nearest of these branches on its way to the source, or -1."""
    assert flow.feeding is not None
    return _nearest_above(network, flow.feeding.tobytes(), frozenset(rows))


@lru_cache(maxsize=16)  # The steps of an order have few topologies, and ask often.
def _nearest_above(network: Network, feeding_bytes: bytes, rows: frozenset[int]) -> Ints:
    feeding = np.frombuffer(feeding_bytes, np.int64)
    own, is_end = np.arange(len(feeding)), np.zeros(len(network.branches) + 1, bool)
    is_end[[*rows, -1]] = True
    parent = network.branches.from_bus[feeding] + network.branches.to_bus[feeding] - own
    top = np.where(is_end[feeding], own, parent)
    while not np.array_equal(higher := top[top], top):
        top = higher
    return np.asarray(feeding[top])
