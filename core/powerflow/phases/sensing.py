"""Regulators and switched capacitors as records: their settings, and what each one senses."""

import numpy as np

from core.jit import Records
from core.network.cells import read_numbers, read_pairs
from core.network.model import Ints, Network
from core.network.wiring import GROUND
from core.powerflow.phases.ports import Gates, Ports
from core.powerflow.phases.records import CAPACITOR, CHANNEL, CONTROL, REGULATOR, TERM


def tapped_windings(network: Network) -> list[int]:
    """Return the winding whose tap each regulator moves."""
    table, index = network.phase_regulators, network.phase_windings.index
    return [index[tap or own] for tap, own in zip(table.tap_winding, table.winding, strict=True)]


class Sensing:
    """The records of a network's controls. `start` is where they stand in the tables."""

    def __init__(
        self, network: Network, ports: Ports, port: Records, tap_of: dict[int, int]
    ) -> None:
        self.network, self.ports, self.port = network, ports, port
        self._channels: list[tuple[int, ...]] = []
        self._terms: list[tuple[float, int]] = []
        regulators, shunts = network.phase_regulators, network.phase_shunts
        tapped, switched = tapped_windings(network), np.flatnonzero(shunts.control)
        self.regulator = _filled(REGULATOR, regulators, np.arange(len(regulators)))
        self.regulator["tap"] = [tap_of[winding] for winding in tapped]
        for row, winding in enumerate(tapped):
            self._regulator(row, winding)
        self.capacitor = _filled(CAPACITOR, shunts, switched)
        self.capacitor["gate"] = Gates(network).shunts + switched
        for record, row in zip(self.capacitor, switched.tolist(), strict=True):
            self._capacitor(record, row)
        self.channel, self.term = np.array(self._channels, CHANNEL), np.array(self._terms, TERM)
        self.start = np.zeros(len(regulators) + len(switched), CONTROL)
        steps_on = np.minimum(shunts.steps_on, shunts.steps)[switched]
        self.start["position"] = np.r_[network.phase_windings.tap[tapped], steps_on]
        del self.network  # This is kept for as long as the network is, and must not keep it alive.

    def _sense(self, a: int, b: int, back: int, ports: Ints) -> None:
        """Add a channel, whose current is what flows from the node `a` into these ports."""
        first = len(self._terms)
        for sign, end in ((1.0, "a"), (-1.0, "b")):
            self._terms += [(sign, row) for row in ports.tolist() if self.port[end][row] == a]
        self._channels.append((a, b, back, first, len(self._terms)))

    def _regulator(self, row: int, tapped: int) -> None:
        network, record = self.network, self.regulator[row]
        table, windings = network.phase_regulators, network.phase_windings
        winding = windings.index[table.winding[row]]
        own = self.ports.of_winding[winding]
        record["rated_v"] = 1000 * windings.kv[winding]
        record["direction"] = 1 if tapped == winding else -1
        for name in ("set_v", "band_v"):
            if np.isnan(record[f"reverse_{name}"]):
                record[f"reverse_{name}"] = record[name]
        record["first"], record["remote"] = len(self._channels), -1
        for a, b in self.port[["a", "b"]][own].tolist():
            self._sense(a, b, b if len(own) == 1 else GROUND, own)
        record["last"] = len(self._channels)
        if table.watch_bus[row]:
            record["remote"], bus = len(self._channels), network.buses.index[table.watch_bus[row]]
            for pair in read_pairs(table.watch_nodes[row] or windings.nodes[winding]):
                a, b = (network.wiring.known(bus, node) for node in pair)
                self._sense(a, b, b, own[:0])

    def _capacitor(self, record: Records, row: int) -> None:
        network, wiring = self.network, self.network.wiring
        shunts, lines, watch = (
            network.phase_shunts,
            network.phase_lines,
            network.phase_shunts.watch[row],
        )
        own = wiring.across["phase_shunts"][row]
        bus = network.buses.index.get(shunts.watch_bus[row], int(shunts.bus[row]))
        ports, nodes = np.zeros(0, np.int64), 3 * bus + own[:, 0] % 3
        if watch in lines.index:
            ports = self.ports.of_line[lines.index[watch]]
            is_far = bus == network.branches.to_bus[lines.branch[lines.index[watch]]]
            nodes = self.port["a"][ports].reshape(2, -1)[
                int(is_far and bool(shunts.watch_bus[row]))
            ]
        elif watch:
            ports = self.ports.of_winding[network.phase_windings.index[watch]]
            nodes = self.port["a"][ports]
        nodes, is_delta = nodes[wiring.is_phase(nodes)], wiring.is_phase(own).all()
        record["first"] = len(self._channels)
        for a, following in zip(nodes.tolist(), np.roll(nodes, -1).tolist(), strict=True):
            self._sense(a, following if is_delta and following != a else GROUND, GROUND, ports)
        record["last"] = len(self._channels)
        b_us = np.broadcast_to(read_numbers(shunts.b_us[row]), len(own)).sum()
        record["kvar"] = (
            b_us * network.buses.kv[shunts.bus[row]] ** 2 / (1000 if is_delta else 3000)
        )


def _filled(kind: np.dtype, table: object, rows: Ints) -> Records:
    records = np.zeros(len(rows), kind)
    for name in set(kind.names or ()) & vars(table).keys():
        records[name] = getattr(table, name)[rows]
    return records
