"""Make a large network small enough to search, by turning what holds no decision into load.

This is called *folding*. A dead end goes into the bus that it hangs from. The load of a bus between
two fixed lines is shared between its neighbours by impedance, which keeps their voltages to first
order. Losses and voltage drops within what is folded are those of one reference flow, so flows on
the result are estimates.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from core.jit import Records, kernel, record
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.services import dead_ends
from core.powerflow.result import Flow

#: Lines in series are merged while the load between them stays below this share of their rating,
#: and the voltage drop along them below this.
MOST_LOAD_SHARE, MOST_DROP_PU = 0.02, 0.002


@dataclass(frozen=True, eq=False)
class Fold:
    """A folded network, and how its rows stand to those of the large one."""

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
    """Return the fold of a network that has one device to a branch. The `kept` buses stay.

    The `solid` branches are closed for good, and the `idle` ones are open for good. The flow
    `shape` decides which lines are merged, so folds at different flows have the same rows if they
    share it.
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
    series = _SeriesLines(network, shape_pu, size_kva, gone, solid, may_go)
    takers, share = series.handover()
    nearest = np.where(share >= 0.5, *takers)
    left = nearest[host] == np.arange(count)
    absorbed_kva -= 1j * network.buses.shunt_kvar * v_pu**2 * ~left
    into = series.merged_into()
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
        branches=branches.take(staying, **series.columns(staying, bus_number)),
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
    """Return the losses and the charging of these branches."""
    branches = network.branches
    start = branches.from_bus[rows]
    kv = network.buses.kv[start] * np.nan_to_num(flow.v_pu[start]) / branches.ratio[rows]
    i_a = flow.i_a[rows] * branches.ratio[rows]
    series = 3 * i_a**2 * (branches.r_ohm[rows] + 1j * branches.x_ohm[rows])
    shunt = kv**2 * (branches.g_us[rows] - 1j * branches.b_us[rows])
    return np.asarray((series + shunt) / 1000, complex)


LINE = record(c16="z_ohm y_us", f8="room_kva", i8="one_end other_end into", b1="plain")
#: A bus between two lines, `one` and `other`. Once it is `gone`, `near` and `far` are the
#: neighbours that it had then, and `share` is the part of its load that `near` took.
MIDDLE_BUS = record(f8="size_kva share", i8="bus one other near far", b1="gone")


@kernel
def _merge(middles: Records, middle_at: Ints, lines: Records, v_pu: Floats) -> None:
    """Merge the two lines at each bus in turn, wherever the limits on merging allow it."""
    for middle in middles:
        one, other = lines[middle.one], lines[middle.other]
        near, far = (
            one.one_end + one.other_end - middle.bus,
            other.one_end + other.other_end - middle.bus,
        )
        room_kva = min(one.room_kva, other.room_kva) - middle.size_kva
        if (
            one.plain
            and other.plain
            and room_kva >= 0
            and abs(v_pu[near] - v_pu[far]) <= MOST_DROP_PU
        ):
            middle.share = (abs(other.z_ohm) + 1e-12) / (abs(one.z_ohm) + abs(other.z_ohm) + 2e-12)
            middle.near, middle.far, middle.gone = near, far, True
            one.one_end, one.other_end, one.room_kva, other.into = near, far, room_kva, middle.one
            one.z_ohm += other.z_ohm
            one.y_us += other.y_us
            if middle_at[far] >= 0:
                beyond = middles[middle_at[far]]
                if beyond.one == middle.other:
                    beyond.one = middle.one
                else:
                    beyond.other = middle.one


@kernel
def _hand_over(gone: Records, takers: Ints, share: Floats) -> None:
    """Fill in the share of each bus's load that goes to the first of its two `takers`."""
    for at in range(len(gone) - 1, -1, -1):
        middle = gone[at]
        first, share[middle.bus] = takers[0, middle.bus], 0.0
        for end, part in ((middle.near, middle.share), (middle.far, 1 - middle.share)):
            share[middle.bus] += part * share[end] * (takers[0, end] == first)


class _SeriesLines:
    """Merges lines in series.

    It takes out each bus that `may_go` and has just two `solid` lines, which become one.
    """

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
        is_middle = may_go & (np.bincount(ends, minlength=self.count) == 2)
        ends, rows = ends[is_middle[ends]], rows[is_middle[ends]]
        middles = np.zeros(len(ends) // 2, MIDDLE_BUS)
        middles["bus"], middles["size_kva"] = np.flatnonzero(is_middle), size_kva[is_middle]
        middles["one"], middles["other"] = rows[np.lexsort((rows, ends))].reshape(-1, 2).T
        _merge(middles, np.where(is_middle, np.cumsum(is_middle) - 1, -1), lines, v_pu)
        self.gone = middles[middles["gone"]]

    def handover(self) -> tuple[Ints, Floats]:
        """Return for each bus the two buses that take its load, and the share of the first."""
        takers, share = np.tile(np.arange(self.count), (2, 1)), np.ones(self.count)
        lines = self.lines[self.merged_into()[self.gone["one"]]]
        takers[:, self.gone["bus"]] = lines["one_end"], lines["other_end"]
        _hand_over(self.gone, takers, share)
        return takers, share

    def merged_into(self) -> Ints:
        """Return for each line the one that it has become part of, which may be itself."""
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
