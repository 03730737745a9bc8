"""The warnings about a state that an order leaves standing: its protection and its regulators.

An ordinary order has one such state, its last. A storm's order has one before each return.
"""

from collections.abc import Iterator

import numpy as np

from core.network.backfeed import back_fed
from core.network.model import Network
from core.network.schema import FUSE, RECLOSER
from core.powerflow.faults.cover import NOBODY, fed_backwards
from core.powerflow.result import Cover, Flow
from core.powerflow.taps import band_top_pu
from core.switching.sequencer.position import Position
from core.switching.sequencer.simulator import Simulator
from core.switching.writing.margins import set_too_high
from core.switching.writing.warnings import a_few
from core.text import number, tr


class LastingStates:
    """Gathers the elements that need a warning in any of the states that it is given."""

    def __init__(self, network: Network) -> None:
        self._network, self._has_fault_level = network, False
        self._back_fed = np.zeros(len(network.branches), bool)
        self._fed_backwards, self._without_setting = np.zeros((2, len(network.devices)), bool)
        self._unchecked_buses = np.zeros(len(network.buses), bool)
        self._set_too_high = np.zeros(len(network.regulator_branch), bool)
        self._of_islands: dict[str, None] = {}

    def add(self, sim: Simulator, at: Position) -> None:
        network, flow = self._network, at.flow
        self._back_fed |= back_fed(network, at.state)
        if (one_way := np.isin(network.devices.kind, (FUSE, RECLOSER))).any():
            self._fed_backwards |= one_way & fed_backwards(network, at.state)
        if flow and flow.phases:
            self._set_too_high |= set_too_high(sim, flow)
        if flow and flow.cover:
            self._has_fault_level = True
            self._add_unchecked(sim, flow, flow.cover)
        if at.state.forming.any():
            self._of_islands[_of_islands(sim, flow.cover if flow else None)] = None

    def _add_unchecked(self, sim: Simulator, flow: Flow, cover: Cover) -> None:
        """Only the buses that the order gives another supply count."""
        network, affected = self._network, sim.outage.isolation.affected
        moved = ~np.isnan(flow.v_pu) & ~cover.in_island
        if before := sim.outage.normal_flow.cover:
            same = np.isclose(before.fault_a, cover.fault_a, 1e-3) & (before.guard == cover.guard)
            moved &= ~same | affected
        unset = moved & np.isnan(cover.pickup_a) & (cover.guard != NOBODY)
        self._without_setting[cover.guard[unset]] = True
        relay_kv = network.buses.kv[network.device_buses[network.devices.has_pickup]]
        at_relay_kv = np.isin(network.buses.kv, relay_kv)
        self._unchecked_buses |= moved & ~unset & np.isnan(cover.reach) & at_relay_kv & affected

    def warnings(self) -> Iterator[str]:
        network = self._network
        if ids := a_few(network.branches.ids(self._back_fed)):
            yield tr(
                "Live from the low-voltage side, and so live on the upper side too: {ids}.", ids=ids
            )
        if (high := self._set_too_high).any():
            yield tr(
                "These regulators are set to rest at up to {value} pu, so the voltage below them "
                "may pass its limit until the repair: {ids}.",
                value=number(band_top_pu(network)[high].max(), 3),
                ids=a_few(network.branches.ids(np.unique(network.regulator_branch[high]))),
            )
        if not network.devices.has_pickup.any():
            yield tr("Protection was not checked: the data have no pickup settings.")
        elif not self._has_fault_level:
            yield tr("The reach of the protection was not checked: the data have no fault level.")
        if ids := a_few(network.devices.ids(self._without_setting)):
            yield tr("Protection was not checked below {ids}: the data have no setting.", ids=ids)
        if ids := a_few(network.buses.named(self._unchecked_buses)):
            yield tr("Protection was not checked at {ids}: no setting or no fault level.", ids=ids)
        if ids := a_few(network.devices.ids(self._fed_backwards)):
            yield tr(
                "Fed backwards, so their grading with other protection no longer holds: {ids}.",
                ids=ids,
            )
        yield from self._of_islands


def _of_islands(sim: Simulator, cover: Cover | None) -> str:
    network = sim.network
    if cover:
        reach = np.where(cover.in_island, cover.fault_a / cover.pickup_a, np.nan)
        if (reach < sim.options.reach_margin).any():
            bus = int(np.nanargmin(reach))
            return tr(
                "The island is too weak to trip {device}: a fault at bus {id} gives {value} A, and "
                "it picks up at {limit} A. Only the generator's own protection would clear it.",
                device=network.devices.id[cover.guard[bus]],
                id=network.buses.id[bus],
                value=number(cover.fault_a[bus]),
                limit=number(cover.pickup_a[bus]),
            )
    return tr("In an island, the generator's own protection must clear faults. Check that it does.")
