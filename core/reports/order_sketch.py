"""The part of the network that an order concerns, reduced to what a crew needs to see.

All that lies between the switches which the order names becomes one *section*. The sections are
listed in the order in which a one-line diagram draws them, with one to a row.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from core.network.feeders import feeders_in
from core.network.graph import label_nodes
from core.network.model import Flags, Ints
from core.network.schema import AT_BOTH, AT_FROM
from core.network.topology import trace
from core.operations.field import as_places
from core.reports.order_document import OrderDocument
from core.reports.order_facts import customers_text, has_customers, substation_name
from core.switching.order.replay import supplied
from core.switching.writing.wording import lines
from core.text import joined, listing, mark, number, tr

Supply = Literal["live", "moved", "off", "out"]
_STEP_WORDS = {
    "open": mark("{number} open"),
    "close": mark("{number} close"),
    "tag": mark("{number} tag"),
    "lock": mark("{number} lock"),
}


class Section(NamedTuple):
    title: str
    details: str
    supply: Supply  # once the steps are done


class Switch(NamedTuple):
    name: str
    steps: str  # what the order does to it before the return
    remark: str
    kind: int
    is_closed: bool  # once the steps are done


class Row(NamedTuple):
    """A switch and the section beyond it. A tie has words for where it `leads` instead."""

    level: int  # how far it is set in: 0 on the trunk
    switch: Switch | None  # none at the top of a tree
    section: Section | None
    leads: str
    branches_off: bool  # it leaves the line one level up, and does not continue its own
    goes_on: bool  # its own line continues below it
    above: Supply  # that of the section which it hangs on
    passing: tuple[Supply, ...]  # by level: the lines that run past it


def switches_named(document: OrderDocument) -> dict[int, str]:
    """Return the steps before the return at each device, by its row."""
    index, deeds = document.network.devices.index, defaultdict(list)
    for line in lines(document.order):
        step = line.step
        if step.device and step.action in _STEP_WORDS and line.end <= len(document.order.steps):
            deeds[index[step.device]].append(tr(_STEP_WORDS[step.action], number=line.number))
    return {row: ", ".join(texts) for row, texts in deeds.items()}


def sketch(document: OrderDocument) -> list[Row]:
    return list(_Sketch(document).rows())


@dataclass(frozen=True)
class _Link:
    device: int
    ends: tuple[int, int]  # sections

    def other(self, section: int) -> int:
        return self.ends[self.ends[0] == section]


class _Sketch:
    def __init__(self, document: OrderDocument) -> None:
        self._document, self._network = document, document.network
        network, outage, target = document.network, document.outage, document.target
        self._steps_at, feeders = switches_named(document), feeders_in(network)
        self._was_on = feeders.of_buses(trace(network, outage.before.closed))
        self._is_on = feeders.of_buses(trace(network, target.closed))
        self._live = supplied(network, target)
        self._section, self._links = self._cut(self._shown())
        self._at = defaultdict[int, list[_Link]](list)
        for link in self._links:
            for end in set(link.ends):
                self._at[end].append(link)
        self._fed = self._with_supply()
        self._below = defaultdict[int, list[tuple[_Link, int]]](list)
        self._roots = self._grow()
        self._letters: dict[int, str] = {}
        for root in self._roots:
            self._name(root)

    def _shown(self) -> Flags:
        """Return the devices that the order names, and the first of each feeder that has one."""
        network, document, devices = self._network, self._document, self._network.devices
        shown = document.isolation.boundary | document.isolation.tripped
        shown = shown | (document.outage.start.closed != document.target.closed)
        shown[[*self._steps_at, *(devices.index[n] for n in document.order.reclose_blocked)]] = True
        rows, feeders = devices.branch[shown], feeders_in(network)
        ends = np.r_[network.branches.from_bus[rows], network.branches.to_bus[rows]]
        tree = trace(network, document.outage.before.closed)
        for feeder in {*self._was_on[ends].tolist(), *self._is_on[ends].tolist()} - {-1}:
            bus, way = int(np.r_[ends[self._was_on[ends] == feeder], -1][0]), list[int]()
            while bus >= 0 and self._was_on[bus] == feeder:
                own = list(devices.on(branch := tree.parent_branch[bus]))
                way = (own if network.branches.to_bus[branch] == bus else own[::-1]) + way
                bus = int(tree.parent[bus])
            first = (row for row in way or devices.on(feeders.head[feeder]) if devices.real[row])
            shown[next(first, slice(0))] = True
        return np.asarray(shown & devices.real)

    def _cut(self, shown: Flags) -> tuple[Ints, list[_Link]]:
        """Return the section of each bus and then each branch, and the devices between them."""
        network, devices, closed = (
            self._network,
            self._network.devices,
            self._document.target.closed,
        )
        branches, first = network.branches, len(network.buses)
        out, count = self._document.isolation.out_branches, first + len(branches)
        is_cut, inside = devices.any_on_branch(shown), first + np.arange(len(branches))
        joins, parts = [], []
        for buses, is_from in ((branches.from_bus, True), (branches.to_bus, False)):
            there = (devices.end == AT_BOTH) | ((devices.end == AT_FROM) == is_from)
            whole = ~is_cut & ~devices.any_on_branch(there & ~closed)
            joins.append(np.c_[buses[whole], inside[whole]])
        for branch in np.flatnonzero(is_cut).tolist():
            own = list(devices.on(branch))
            near = [row for row in own if devices.end[row] in (AT_FROM, AT_BOTH)]
            far = [r for r in own if r not in near or (devices.end[r] == AT_BOTH and out[branch])]
            for start, rows, end in (
                (branches.from_bus[branch], near, inside[branch]),
                (inside[branch], far, branches.to_bus[branch]),
            ):
                rows = [row for row in rows if shown[row] or not closed[row]]
                nodes = [start, *range(count, count := count + max(len(rows) - 1, 0)), end]
                joins += [] if rows else [np.array([nodes])]
                parts += [
                    each for each in zip(rows, pairwise(nodes), strict=False) if shown[each[0]]
                ]
        section = label_nodes(count, *np.concatenate(joins).T)
        links = [_Link(row, (int(section[a]), int(section[b]))) for row, (a, b) in parts]
        return section[: first + len(branches)], links

    def _with_supply(self) -> set[int]:
        """Return the live sections.

        One may be a line alone, with no bus to tell that it is live.
        """
        fed = set(self._section[: len(self._live)][self._live].tolist())
        closed = [link for link in self._links if self._document.target.closed[link.device]]
        while more := {end for link in closed if fed & {*link.ends} for end in link.ends} - fed:
            fed |= more
        return fed

    def _grow(self) -> list[int]:
        """Hang the sections from the sources as they were fed before. The other links are ties."""
        before, out = self._document.outage.before.closed, self._document.isolation.out_buses
        sources = [s for s in self._section[self._network.sources.bus].tolist() if s in self._at]
        seen, roots = set(sources), list[tuple[bool, int, int]]()
        for root in dict.fromkeys((*sources, *self._at)):
            if root in seen and root not in sources:
                continue
            seen.add(root)
            for section in (queue := [root]):
                for link in self._at[section]:
                    if before[link.device] and (other := link.other(section)) not in seen:
                        seen.add(other)
                        queue.append(other)
                        self._below[section].append((link, other))
            is_hit = np.isin(self._section[: len(out)][out | ~self._live], queue).any()
            roots.append((not is_hit, len(roots), root))
        return [root for *_, root in sorted(roots)]

    def _size(self, section: int) -> int:
        return 1 + sum(self._size(child) for _, child in self._below[section])

    def _name(self, section: int) -> None:
        """Give letters to a section and those below it.

        The longest way on is drawn last, as the trunk, so that few rows are indented far.
        """
        turn, letter = divmod(len(self._letters), 26)
        self._letters[section] = chr(ord("A") + letter) + (str(turn + 1) if turn else "")
        self._below[section].sort(key=lambda pair: self._size(pair[1]))
        for _, child in self._below[section]:
            self._name(child)

    def rows(self) -> Iterator[Row]:
        hung = {link for pairs in self._below.values() for link, _ in pairs}
        for root in self._roots:
            yield from self._rows(None, root, False, "live", (), hung)

    def _rows(
        self,
        link: _Link | None,
        section: int,
        branches_off: bool,
        above: Supply,
        passing: tuple[Supply, ...],
        hung: set[_Link],
    ) -> Iterator[Row]:
        own, below, level = self._described(section), self._below[section], len(passing)
        ties = [each for each in self._at[section] if each not in hung]
        switch = self._switch(link.device) if link else None
        yield Row(level, switch, own, "", branches_off, bool(below or ties), above, passing)
        for tie in ties:
            leads = tr("to section {name}", name=self._letters[tie.other(section)])
            is_last = not below and tie is ties[-1]
            beside = passing if is_last else (*passing, own.supply)
            yield Row(
                len(beside),
                self._switch(tie.device),
                None,
                leads,
                not is_last,
                False,
                own.supply,
                beside,
            )
        for each, child in below:
            is_last = child == below[-1][1]
            beside = passing if is_last else (*passing, own.supply)
            yield from self._rows(each, child, not is_last, own.supply, beside, hung)

    def _switch(self, row: int) -> Switch:
        document, devices = self._document, self._network.devices
        is_closed, name = bool(document.target.closed[row]), devices.id[row]
        remarks = [
            tr("ends closed") if is_closed else tr("ends open"),
            tr("tripped##switch") * bool(document.isolation.tripped[row]),
            tr("normally open") * (not devices.closed[row]),
            tr("auto-reclose is blocked") * (name in document.order.reclose_blocked),
        ]
        steps = self._steps_at.get(row, "")
        return Switch(name, steps, joined(remarks, ", "), int(devices.kind[row]), is_closed)

    def _described(self, section: int) -> Section:
        network, document = self._network, self._document
        inside, names = self._section == section, feeders_in(network).name
        buses, isolation = inside[: len(network.buses)], document.isolation
        places = [
            place.name
            for place in (*as_places(document.faults), *as_places(document.tested))
            if inside[
                network.buses.index[place.id]
                if place.kind == "bus"
                else len(buses) + network.branch_rows([place.id], "")[0]
            ]
        ]
        was, now = (np.unique(on[buses & (on >= 0)]).tolist() for on in (self._was_on, self._is_on))
        is_out = (inside & np.r_[isolation.out_buses, isolation.out_branches]).any()
        supply: Supply = "out" if is_out else "live" if section in self._fed else "off"
        words = tr("NO SUPPLY")
        if supply == "out":
            words = tr("ISOLATED") if isolation.is_for_work else tr("KEPT OFF: treat it as live")
        elif supply == "live":
            supply = "live" if was == now else "moved"
            feeder = tr("LIVE from feeder {id}", id=names[now[0]]) if len(now) == 1 else ""
            words = feeder or tr("LIVE")
        size = tr("{value} kW", value=number(document.outage.load_kva.real.clip(0) @ buses))
        if has_customers(network):
            # As in the steps, a load with no phase is left out.
            normal = document.outage.normal_flow
            served = np.where(normal.supplied, normal.served, 1.0)
            size = customers_text(np.nansum((network.buses.customers * served)[buses]))
        details = [size, listing(places, 3) or _some_buses(network.buses.named(buses))]
        if len(sources := network.sources.bus[buses[network.sources.bus]]):
            bars = np.flatnonzero(buses & feeders_in(network).busbar & ~network.buses.internal)
            bus = bars[network.buses.kv[bars].argmin()] if len(bars) else sources[0]
            substation = tr("Substation {id}", id=substation_name(network, int(bus)))
            words, details = (
                joined([substation, tr("LIVE") if supply == "live" else words], ": "),
                [],
            )
        return Section(
            joined([self._letters[section], words], " · "), joined(details, " · "), supply
        )


def _some_buses(names: list[str]) -> str:
    if len(names) > 3:
        return tr("{count} buses", count=number(len(names)))
    return listing(tr("bus {id}", id=name) for name in names)
