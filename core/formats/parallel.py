"""Replace closed parallel branches by one, since a radial study would take them for a loop."""

import cmath
import math
from collections import defaultdict
from dataclasses import replace

from core.formats.draft import BOTH_ENDS, STRENGTH, Draft, Link
from core.formats.report import note
from core.text import mark


class _Busbars:
    """A spanning forest of the closed ideal couplers."""

    def __init__(self, couplers: list[Link]) -> None:
        neighbours = defaultdict(list)
        for link in couplers:
            neighbours[link.from_bus].append((link.to_bus, link))
            neighbours[link.to_bus].append((link.from_bus, link))
        self.root: dict[str, str] = {}
        self.depth: dict[str, int] = {}
        self.up: dict[str, tuple[str, Link]] = {}
        self.locked: list[Link] = []
        self._top: dict[str, str] = {}  # skips the couplers that are locked already
        for root in neighbours:
            if root not in self.root:
                self.root[root], self.depth[root], queue = root, 0, [root]
                for bus in queue:
                    for other, link in neighbours[bus]:
                        if other not in self.root:
                            self.root[other], self.depth[other] = root, self.depth[bus] + 1
                            self.up[other] = bus, link
                            queue.append(other)
        in_forest = {link for _, link in self.up.values()}
        self.redundant = [link for link in couplers if link not in in_forest]

    def of(self, bus: str) -> str:
        return self.root.get(bus, bus)

    def lock_between(self, one: str, other: str) -> None:
        """Opening these couplers would not part the buses, so no plan may count on them."""
        while (one := self._highest(one)) != (other := self._highest(other)):
            if self.depth[one] < self.depth[other]:
                one, other = other, one
            self._top[one], link = self.up[one]
            if link.switch != "none":
                link.switch = "none"
                self.locked.append(link)

    def _highest(self, bus: str) -> str:
        while bus in self._top:
            above = self._top[bus]
            self._top[bus] = self._top.get(above, above)
            bus = above
        return bus


def merge_parallel(draft: Draft) -> None:
    """Branches are parallel if they join the same buses, or buses coupled to them."""
    busbars = _Busbars([link for link in draft.links if link.closed and link.is_ideal])
    for link in busbars.redundant:
        busbars.lock_between(link.from_bus, link.to_bus)
    groups = defaultdict(list)
    for link in draft.links:
        ends = frozenset((busbars.of(link.from_bus), busbars.of(link.to_bus)))
        if link.closed and link.z_ohm and len(ends) == 2:
            groups[ends].append(link)
    outcome: dict[Link, Link | None] = dict.fromkeys(busbars.redundant)
    merged, uneven = [], []
    for first, *others in (group for group in groups.values() if len(group) > 1):
        side = busbars.of(first.from_bus)
        aligned = [o if busbars.of(o.from_bus) == side else _reversed(draft, o) for o in others]
        if any(abs(math.remainder(o.shift_deg - first.shift_deg, 360)) > 1e-6 for o in aligned):
            continue
        for link in aligned:
            busbars.lock_between(first.from_bus, link.from_bus)
            busbars.lock_between(first.to_bus, link.to_bus)
        outcome |= dict.fromkeys(others)
        outcome[first] = equivalent = _equivalent([first, *aligned])
        merged.append(equivalent.id)
        if any(not math.isclose(link.ratio, first.ratio) for link in aligned):
            uneven.append(equivalent.id)
    draft.links = [kept for link in draft.links if (kept := outcome.get(link, link))]
    assumed = draft.report.assumed
    note(
        assumed,
        mark("Closed parallel branches are one branch, switched together: {names}."),
        merged,
    )
    note(assumed, mark("Unequal taps in parallel are only approximated: {names}."), uneven)
    note(
        assumed,
        mark("Couplers between parallel paths stay closed, as if they had no switch: {names}."),
        (link.id for link in busbars.locked),
    )
    note(
        draft.report.left_out,
        mark("Closed couplers that only double others: {names}."),
        (link.id for link in busbars.redundant),
    )


def _reversed(draft: Draft, link: Link) -> Link:
    turns = link.ratio * draft.kv(link.to_bus) / draft.kv(link.from_bus)
    return replace(
        link,
        from_bus=link.to_bus,
        to_bus=link.from_bus,
        z_ohm=link.z_ohm * turns**2,
        y_us=link.y_us / turns**2,
        max_a=link.max_a * draft.kv(link.from_bus) / draft.kv(link.to_bus),
        ratio=1 / link.ratio,
        shift_deg=-link.shift_deg,
        switch_ends=frozenset("to" if end == "from" else "from" for end in link.switch_ends),
    )


def _equivalent(links: list[Link]) -> Link:
    """Add the two-ports. The result is exact if the ratios are equal."""
    own = [1 / link.z_ohm + link.y_us * 0.5e-6 for link in links]
    y_to = sum(own)
    y_from = sum(y / link.ratio**2 for y, link in zip(own, links, strict=True))
    through = sum(1 / (link.z_ohm * link.ratio) for link in links)
    ratio, y_us = links[0].ratio, sum((link.y_us for link in links), 0j)
    if any(link.ratio != ratio for link in links):
        ratio = abs(cmath.sqrt(y_to / y_from))
        y_us = (y_to - through * ratio) * 2e6
    z_ohm = 1 / (through * ratio)
    ends = BOTH_ENDS.intersection(*(link.switch_ends for link in links))
    return replace(
        links[0],
        id=" + ".join(link.id for link in links),
        z_ohm=complex(max(z_ohm.real, 0), z_ohm.imag),
        y_us=y_us,
        max_a=min(link.max_a * abs(link.z_ohm / z_ohm) for link in links),  # the first to fill up
        ratio=ratio,
        switch=min((link.switch for link in links), key=STRENGTH.index) if ends else "none",
        switch_ends=ends or BOTH_ENDS,
    )
