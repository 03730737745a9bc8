"""A large network, made small enough to search: what holds no decision becomes load.

Dead ends go into the bus that they hang from. A bus in a row of fixed lines is shared between its
neighbours by impedance, which keeps their voltages to first order. Losses and voltage drops within
what is folded are those of one reference flow, so flows on the result are estimates.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from core.jit import Records, kernel, record
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.services import dead_ends
from core.powerflow.result import Flow

#: A merged row of lines hides at most this share of its rating as load, and this voltage drop.
MOST_LOAD_SHARE, MOST_DROP_PU = 0.02, 0.002


@dataclass(frozen=True, eq=False)
class Fold:
    network: Network  # the small one; its `buses` and `branches` are rows of the large one
    buses: Ints
    branches: Ints
    host: Ints  # by large bus: the small bus that stands for it
    gain: Floats  # by large bus: its voltage over that of its host
    stands_for: Ints  # by large branch: its small branch, or -1
    shares: csr_array  # by small bus and large bus: how load is handed over
    absorbed_kva: Complexes  # by large bus: the losses and shunts that were folded away


def fold(
    network: Network, flow: Flow, kept: Flags, solid: Flags, idle: Flags, shape: Flow | None = None
) -> Fold:
    """Fold a network that has one device to a branch. The `kept` buses stay.

    By branch: `solid` ones are closed for good, and `idle` ones are open for good. Folds of
    other flows have the same rows if they share the flow that decides their `shape`.
    """
    branches, count = network.branches, len(network.buses)
    v_pu, rows = np.nan_to_num(flow.v_pu, nan=1.0), np.flatnonzero(~idle)
    absorbed_kva = np.zeros(count, np.complex128)
    host, gone, size_kva = np.arange(count), idle.copy(), np.abs(network.load_kva)
    rounds = dead_ends(branches.from_bus[rows], branches.to_bus[rows], solid[rows], kept)
    drawn_kva = _drawn_kva(network, flow, rows)
    for buses, edges, above in rounds:
        gone[rows[edges]], absorbed_kva[buses] = True, drawn_kva[edges]
        np.add.at(size_kva, above, size_kva[buses])
    for buses, _, above in rounds[::-1]:
        host[buses] = host[above]
    gain = v_pu / v_pu[host]

    shape_pu, may_go = (
        np.nan_to_num((shape or flow).v_pu, nan=1.0),
        ~kept & (host == np.arange(count)),
    )
    rows_of_lines = _Rows(network, shape_pu, size_kva, gone, solid, may_go)
    takers, share = rows_of_lines.handover()
    nearest = np.where(share >= 0.5, *takers)
    left = nearest[host] == np.arange(count)
    absorbed_kva -= 1j * network.buses.shunt_kvar * v_pu**2 * ~left
    into = rows_of_lines.merged_into()
    staying = np.flatnonzero(~gone & (into == np.arange(len(into))))
    bus_number, branch_number = np.cumsum(left) - 1, np.full(len(into), -1)
    branch_number[staying] = np.arange(len(staying))

    def on_buses(table: Any) -> Any:
        among = np.flatnonzero(kept[table.bus])
        return table.take(among, bus=bus_number[table.bus[among]])

    givers = np.tile(np.arange(count), 2)
    cells = np.r_[share[host], 1 - share[host]], (bus_number[takers[:, host].ravel()], givers)
    small = replace(
        network,
        buses=network.buses.take(np.flatnonzero(left)),
        branches=branches.take(staying, **rows_of_lines.columns(staying, bus_number)),
        extras={},
        origins={},
        sources=on_buses(network.sources),
        generators=on_buses(network.generators),
        demand_response=on_buses(network.demand_response),
    )
    return Fold(
        network=small,
        buses=np.flatnonzero(left),
        branches=staying,
        host=bus_number[nearest[host]],
        gain=gain,
        stands_for=branch_number[into],
        shares=csr_array(cells, shape=(left.sum(), count)),
        absorbed_kva=absorbed_kva,
    )


def _drawn_kva(network: Network, flow: Flow, rows: Ints) -> Complexes:
    branches = network.branches
    start = branches.from_bus[rows]
    kv = network.buses.kv[start] * np.nan_to_num(flow.v_pu[start]) / branches.ratio[rows]
    i_a = flow.i_a[rows] * branches.ratio[rows]
    series = 3 * i_a**2 * (branches.r_ohm[rows] + 1j * branches.x_ohm[rows])
    shunt = kv**2 * (branches.g_us[rows] - 1j * branches.b_us[rows])
    return np.asarray((series + shunt) / 1000, complex)


LINE = record(c16="z_ohm y_us", f8="room_kva", i8="one_end other_end into", b1="plain")
#: A bus that may go, with its two lines; once gone, its neighbours then and the first one's share.
STOP = record(f8="size_kva share", i8="bus one other near far", b1="gone")


@kernel
def _merge(stops: Records, stop_at: Ints, lines: Records, v_pu: Floats) -> None:
    for stop in stops:
        one, other = lines[stop.one], lines[stop.other]
        near, far = (
            one.one_end + one.other_end - stop.bus,
            other.one_end + other.other_end - stop.bus,
        )
        room_kva = min(one.room_kva, other.room_kva) - stop.size_kva
        if (
            one.plain
            and other.plain
            and room_kva >= 0
            and abs(v_pu[near] - v_pu[far]) <= MOST_DROP_PU
        ):
            stop.share = (abs(other.z_ohm) + 1e-12) / (abs(one.z_ohm) + abs(other.z_ohm) + 2e-12)
            stop.near, stop.far, stop.gone = near, far, True
            one.one_end, one.other_end, one.room_kva, other.into = near, far, room_kva, stop.one
            one.z_ohm += other.z_ohm
            one.y_us += other.y_us
            if stop_at[far] >= 0:
                beyond = stops[stop_at[far]]
                if beyond.one == stop.other:
                    beyond.one = stop.one
                else:
                    beyond.other = stop.one


@kernel
def _hand_over(gone: Records, takers: Ints, share: Floats) -> None:
    """By bus: the share of its load that goes to the first of its two `takers`."""
    for at in range(len(gone) - 1, -1, -1):
        stop = gone[at]
        first, share[stop.bus] = takers[0, stop.bus], 0.0
        for end, part in ((stop.near, stop.share), (stop.far, 1 - stop.share)):
            share[stop.bus] += part * share[end] * (takers[0, end] == first)


class _Rows:
    """Takes out the buses that `may_go` and have just two `solid` lines, which become one."""

    def __init__(
        self, network: Network, v_pu: Floats, size_kva: Floats, gone: Flags, solid: Flags,
        may_go: Flags,
    ) -> None:  # fmt: skip
        branches, kv, self.count = network.branches, network.buses.kv, len(v_pu)
        start, end = branches.from_bus, branches.to_bus
        self.lines = lines = np.zeros(len(branches), LINE)
        lines["one_end"], lines["other_end"], lines["into"] = start, end, np.arange(len(lines))
        lines["z_ohm"] = branches.r_ohm + 1j * branches.x_ohm
        lines["y_us"] = branches.g_us + 1j * branches.b_us
        lines["plain"] = solid & (kv[start] == kv[end]) & (branches.ratio == 1)
        lines["plain"] &= branches.shift_deg == 0
        lines["room_kva"] = MOST_LOAD_SHARE * np.sqrt(3) * kv[start] * branches.max_a
        ends, rows = np.r_[start[~gone], end[~gone]], np.tile(np.flatnonzero(~gone), 2)
        is_stop = may_go & (np.bincount(ends, minlength=self.count) == 2)
        ends, rows = ends[is_stop[ends]], rows[is_stop[ends]]
        stops = np.zeros(len(ends) // 2, STOP)
        stops["bus"], stops["size_kva"] = np.flatnonzero(is_stop), size_kva[is_stop]
        stops["one"], stops["other"] = rows[np.lexsort((rows, ends))].reshape(-1, 2).T
        _merge(stops, np.where(is_stop, np.cumsum(is_stop) - 1, -1), lines, v_pu)
        self.gone = stops[stops["gone"]]

    def handover(self) -> tuple[Ints, Floats]:
        """By bus: the two that take its load, and the share of the first."""
        takers, share = np.tile(np.arange(self.count), (2, 1)), np.ones(self.count)
        lines = self.lines[self.merged_into()[self.gone["one"]]]
        takers[:, self.gone["bus"]] = lines["one_end"], lines["other_end"]
        _hand_over(self.gone, takers, share)
        return takers, share

    def merged_into(self) -> Ints:
        into = self.lines["into"]
        while not np.array_equal(further := into[into], into):
            into = further
        return into

    def columns(self, rows: Ints, bus_number: Ints) -> dict[str, np.ndarray]:
        lines = self.lines[rows]
        z_ohm, y_us = lines["z_ohm"], lines["y_us"]
        columns = {
            "from_bus": bus_number[lines["one_end"]],
            "to_bus": bus_number[lines["other_end"]],
        }
        columns |= {"r_ohm": z_ohm.real, "x_ohm": z_ohm.imag, "g_us": y_us.real, "b_us": y_us.imag}
        return {name: np.ascontiguousarray(column) for name, column in columns.items()}
