"""Put the nodes of a circuit in blocks, and lay out its factorisation once for every state."""

from itertools import product

import numpy as np
from scipy.sparse import csr_array

from core.jit import Records
from core.network.model import Complexes, Ints
from core.network.wiring import GROUND
from core.powerflow.phases import records
from core.powerflow.phases.banks import MIX_ROWS
from core.powerflow.phases.lanes import LANES, rows
from core.powerflow.phases.parts import Parts
from core.powerflow.phases.records import Circuit, Work
from core.powerflow.sparse import ordered
from core.records import table

#: By the lanes that a feed needs, as bits: a 1 at each set of live lanes that has them all.
_HAS_ALL = np.array(
    [sum(1 << LANES * live for live in range(16) if live & needs == needs) for needs in range(16)]
)


def make_circuit(parts: Parts, meters: int) -> tuple[Circuit, Ints]:
    """Return the circuit, and its number for each node with ground last.

    A node that nothing uses gets the number of ground.
    """
    port, load, feed, channel = (
        each.take(np.arange(len(each)))
        for each in (parts.port, parts.load, parts.feed, parts.sensing.channel)
    )
    number = _in_blocks(parts.bus, np.r_[port["a"], port["b"], load["a"], load["b"]])
    stamps = _Stamps(port, number, parts.y)
    count, joins = number.max() // LANES + 1, stamps.side["block"]
    place, first_below, below = _by_height(
        *ordered(
            count,
            np.r_[joins[stamps.near], number[load["a"]] // LANES],
            np.r_[joins[stamps.far], number[load["b"]] // LANES],
        )
    )
    used = np.flatnonzero(number != GROUND)
    number[used] = LANES * place[number[used] // LANES] + number[used] % LANES
    stamps.side["block"] = place[joins]
    for each, names in (
        (port, "a b"),
        (load, "a b"),
        (feed, "needs also gives"),
        (channel, "a b back"),
    ):
        for name in names.split():
            each[name] = number[each[name]]
    load["is_mix"] = np.isin(load["p_exponent"], range(3)) & np.isin(load["q_exponent"], range(3))

    columns = _Columns(np.bincount(number[used] // LANES), first_below, below)
    stamp, stamp_y = stamps.laid_out(columns.size)
    banks, side, sensing = _Banks(load, len(parts.total_kva)), stamps.side, parts.sensing
    moves = (side["tap"] >= 0) | np.isin(side["gate"], sensing.capacitor["gate"])
    masks, per_volt = rows(2**LANES), rows(count + 1)
    masks[:] = (np.arange(2**LANES)[:, None] >> np.arange(LANES) & 1).ravel()
    per_volt[number[used]] = (1 + 1j) / parts.volts[used]
    return Circuit(
        port=port,
        first_y=parts.y.indptr.astype(np.int64, copy=False),
        y_port=parts.y.indices.astype(np.int64, copy=False),
        y=parts.y.data,
        root_port=np.flatnonzero(port["root"] >= 0),
        meter_place=stamps.fit_meters(port, meters),
        side=side,
        controlled=np.flatnonzero(moves),
        stamp=stamp,
        stamp_y=stamp_y,
        block=columns.block,
        entry=columns.entries(stamps.near, side["block"][stamps.near], stamp),
        shunt=columns.shunts(banks.a, banks.b, banks.pair),
        update=columns.updates(),
        below=columns.below,
        link=columns.links(feed),
        load=load,
        bank=banks.bank,
        banked=banks.banked,
        first_owned=banks.first_owned,
        owned=banks.owned,
        regulator=sensing.regulator,
        capacitor=sensing.capacitor,
        channel=channel,
        term=sensing.term,
        masks=masks,
        per_volt=per_volt,
        guess=rows(count + 1),
    ), number


def _in_blocks(bus: Ints, nodes: Ints) -> Ints:
    """Number these nodes so that each block has up to four of one bus, its phases first."""
    is_used = np.zeros(len(bus) + 1, bool)
    is_used[nodes] = True
    used = np.flatnonzero(is_used[:GROUND])
    used = used[np.argsort(bus[used], kind="stable")]
    lane, number = _ranks(bus[used]) % LANES, np.full(len(is_used), GROUND)
    number[used] = LANES * (np.cumsum(lane == 0) - 1) + lane
    return number


def _by_height(place: Ints, first_below: Ints, below: Ints) -> tuple[Ints, Ints, Ints]:
    """Return the same factorisation in an order where neighbours do not wait for each other.

    The leaves of the elimination tree come first, and then each level above them.
    """
    height, lengths = [0] * len(place), np.diff(first_below)
    columns = np.flatnonzero(lengths)
    for column, parent in zip(columns.tolist(), below[first_below[columns]].tolist(), strict=True):
        height[parent] = max(height[parent], height[column] + 1)
    order = np.argsort(height, kind="stable")
    new = np.argsort(order)
    keys = np.sort(np.repeat(new, lengths) * len(new) + new[below])
    return new[place], np.r_[0, np.cumsum(lengths[order])], keys % len(new)


def _ranks(rising: Ints) -> Ints:
    """Return how many equal values come before each."""
    return np.arange(len(rising)) - np.searchsorted(rising, rising)


class _Stamps:
    """The sides of the elements, and the admittances from each side `far` to a side `near`."""

    def __init__(self, port: Records, number: Ints, y: csr_array) -> None:
        ends, kind = number[np.array([port["a"], port["b"]])], port["lossy"].astype(np.int64)
        for name in ("gate", "tap", "branch"):
            kind = kind * (port[name].max() + 2) + port[name] + 1
        kind, is_real = np.unique(kind, return_inverse=True)[1], ends != GROUND
        keys = (ends // LANES * len(port) + kind)[is_real]
        self._side_of = np.full(ends.shape, -1)
        keys, first, self._side_of[is_real] = np.unique(keys, True, True)
        like, self._lane = port[np.nonzero(is_real)[1][first]], ends % LANES
        named = {name: like[name] for name in ("gate", "tap", "lossy")}
        self.side, self._branch = (
            table(records.SIDE, block=keys // len(port), **named),
            like["branch"],
        )

        cells, found = y.tocoo(copy=False), []
        for one, other in product(range(2), repeat=2):  # Ground has no row and no column.
            at = np.flatnonzero(is_real[one][cells.row] & is_real[other][cells.col])
            p, q = cells.row[at], cells.col[at]
            pair = self._side_of[one][p] * len(keys) + self._side_of[other][q]
            item = LANES * self._lane[other][q] + self._lane[one][p]
            found.append((cells.data[at] * (-1) ** (one + other), pair, item))
        self._y, pair, self._item = map(np.concatenate, zip(*found, strict=True))
        pairs, self._stamp = np.unique(pair, return_inverse=True)
        self.near, self.far = np.divmod(pairs, len(keys))
        edges = np.searchsorted(self.near, np.arange(len(keys) + 1))
        self.side["first"], self.side["last"] = edges[:-1], edges[1:]

    def laid_out(self, sizes: Ints) -> tuple[Records, Complexes]:
        """Return the stamps and their admittances, once the blocks have their order and `sizes`."""
        block = self.side["block"][self.far]
        row, y = np.cumsum(sizes[block]) - sizes[block], rows(int(sizes[block].sum()))
        np.add.at(y, LANES * row[self._stamp] + self._item, self._y)
        return table(records.STAMP, far=self.far, block=block, size=sizes[block], row=row), y

    def fit_meters(self, port: Records, count: int) -> Ints:
        """Give each metered end of a branch a row after the first, which stays empty.

        Return the item of each meter.
        """
        meters, side = np.array([port["meter_a"], port["meter_b"]]), self.side
        is_metered, place = meters >= 0, np.zeros(count, np.int64)
        sides = self._side_of[is_metered]
        ends = (self._branch * (side["block"].max() + 1) + side["block"])[sides]
        side["meter"] = -1
        side["meter"][sides] = row = 1 + np.unique(ends, return_inverse=True)[1]
        place[meters[is_metered]] = LANES * row + self._lane[is_metered]
        return place


class _Columns:
    """Where each block of the lower half of the matrix lies, and the lists of each column."""

    def __init__(self, size: Ints, first_below: Ints, below: Ints) -> None:
        self.size, lengths = size, np.diff(first_below)
        column, row = (
            np.repeat(np.arange(len(size)), lengths),
            np.r_[0, np.cumsum(size * (1 + lengths))],
        )
        self._keys = column * len(size) + below
        parent = np.where(lengths > 0, np.r_[below, 0][first_below[:-1]], -1)
        self.block = table(
            records.BLOCK,
            size=np.r_[size, 0],
            row=row,
            parent=np.r_[parent, -1],
            first_below=first_below,
        )
        self.below = table(
            records.BELOW,
            block=below,
            size=size[below],
            column=column,
            column_size=size[column],
            row=row[column] + size[column] * (1 + _ranks(column)),
            turned=np.cumsum(size[below]) - size[below],
        )

    def _row(self, block: Ints, column: Ints) -> Ints:
        """Return where the block at that place in the lower half begins."""
        at = np.searchsorted(self._keys, column.astype(np.int64) * len(self.size) + block)
        return np.where(block == column, self.block["row"][column], np.r_[self.below["row"], 0][at])

    def _listed(self, name: str, column: Ints, kind: np.dtype, **columns: Ints) -> Records:
        self.block[name] = np.r_[0, np.cumsum(np.bincount(column, minlength=len(self.size)))]
        order = np.argsort(column, kind="stable")
        return table(kind, **{name: values[order] for name, values in columns.items()})

    def entries(self, near: Ints, block: Ints, stamp: Records) -> Records:
        """Return the stamps in the lower half. `near` and `block` are of each stamp's own side."""
        lower = block >= stamp["block"]
        column = stamp["block"][lower]
        named = {name: stamp[name][lower] for name in ("far", "row")}
        target = self._row(block[lower], column)
        return self._listed(
            "first_entry", column, records.ENTRY, near=near[lower], target=target, **named
        )

    def shunts(self, a: Ints, b: Ints, pair: Ints) -> Records:
        node, other = np.r_[a, b, a, b], np.r_[a, b, b, a]
        sign, block, column = np.repeat([1, -1], 2 * len(a)), node // LANES, other // LANES
        at = np.flatnonzero((block >= column) & (other != GROUND))
        target = LANES * (self._row(block[at], column[at]) + other[at] % LANES) + node[at] % LANES
        named = {"pair": np.tile(pair, 4)[at], "target": target, "sign": sign[at]}
        return self._listed("first_shunt", column[at], records.SHUNT, **named)

    def updates(self) -> Records:
        """Taking out a block updates the matrix at each two of the blocks below it."""
        below, order = self.below, np.arange(len(self.below))
        left = self.block["first_below"][below["column"] + 1] - order
        one = np.repeat(order, left)
        other = one + _ranks(one)
        column, row = below["block"][one], below["row"]
        named = {"left": row[other], "right": row[one], "size": below["column_size"][one]}
        target = self._row(below["block"][other], column)
        return self._listed("first_update", column, records.UPDATE, target=target, **named)

    def links(self, feed: Records) -> Records:
        """Gather the feeds that have the same two blocks and the same gate."""
        feed = feed[(feed["needs"] >= 0) & (feed["also"] >= 0) & (feed["gives"] >= 0)]
        start, block, gate = feed["needs"] // LANES, feed["gives"] // LANES, feed["gate"]
        keys = (start * len(self.size) + block) * (gate.max(initial=0) + 2) + gate + 1
        _, first, link = np.unique(keys, True, True)
        needs = 1 << feed["needs"] % LANES | 1 << feed["also"] % LANES
        gives = np.zeros(len(first), np.int64)
        np.bitwise_or.at(gives, link, _HAS_ALL[needs] << feed["gives"] % LANES)
        named = {"gives": gives, "block": block[first], "gate": gate[first]}
        return self._listed("first_link", start[first], records.LINK, **named)


class _Banks:
    """Puts the loads in banks. `a` and `b` are the nodes of each pair, and `pair` is its item."""

    def __init__(self, load: Records, owners: int) -> None:
        nodes = max(load["a"].max(initial=0), load["b"].max(initial=0)) + LANES + 1
        rows = np.flatnonzero(load["a"] != GROUND)
        pairs, of_load = np.unique((load["a"] * nodes + load["b"] + 1)[rows], return_inverse=True)
        self.a, self.b = pairs // nodes, pairs % nodes - 1
        block, other = self.a // LANES, self.b // LANES
        rank = _ranks(self.a * nodes + other)
        _, first, bank = np.unique((block * nodes + other + 1) * LANES + rank, True, True)
        self.pair, of_load = LANES * bank + self.a % LANES, bank[of_load]
        ends = LANES * block[first, None] + np.arange(LANES)  # An empty lane has no voltage.
        ends[bank, self.a % LANES] = self.b
        edges = np.r_[0, np.cumsum(np.bincount(of_load))]
        self.bank = table(
            records.BANK,
            block=block[first],
            other=other[first],
            first=edges[:-1],
            last=edges[1:],
            **{f"b{lane}": ends[:, lane] for lane in range(LANES)},
        )
        self.banked = rows[np.argsort(of_load, kind="stable")]
        owner = load["owner"][rows]
        self.first_owned = np.r_[0, np.cumsum(np.bincount(owner, minlength=owners))]
        self.owned = of_load[np.argsort(owner, kind="stable")]


def make_work(parts: Parts, circuit: Circuit, roots: int) -> Work:
    blocks, banks, owners = len(circuit.block), len(circuit.bank), len(parts.total_kva)
    live = np.zeros(LANES * blocks, bool)
    live[GROUND] = True
    return Work(
        gate=parts.gate.copy(),
        factor=np.ones(owners),
        remainder_kva=np.zeros(owners, np.complex128),
        control=parts.sensing.start.copy(),
        per_tap=np.ones(parts.taps + 1),
        scale=np.zeros(len(circuit.side)),
        outdated=np.ones(blocks, bool),
        matrix=rows(circuit.block["row"][-1]),
        factors=rows(circuit.block["row"][-1]),
        turned=rows(circuit.below["size"].sum()),
        spare=rows(LANES),
        live=live,
        phases=np.zeros(blocks, np.int64),
        reached=np.zeros(blocks, np.int64),
        fed_through=np.zeros(LANES * blocks, np.int64),
        queue=np.zeros(LANES * blocks, np.int64),
        weighed_factor=np.ones(owners),
        weighed_kva=np.zeros(owners, np.complex128),
        weighed_phases=np.full(banks, -1),
        drawn=np.zeros(len(circuit.load), np.complex128),
        inside=rows(banks),
        mix=rows(MIX_ROWS * banks),
        has_current=np.zeros(banks, bool),
        driven=np.zeros(len(circuit.root_port), np.complex128),
        x=rows(blocks),
        v=rows(blocks),
        meter_a=rows(max(circuit.side["meter"].max(), 0) + 1),
        root_kva=np.zeros(roots, np.complex128),
    )
