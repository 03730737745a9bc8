"""Where an order blocks auto-reclose, and where it puts it back."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from core.network.faults import Faults
from core.network.model import Ints, Network
from core.network.schema import BREAKER, RECLOSER
from core.network.topology import Tree, live_branches
from core.outage.outage import Outage
from core.switching.order.ancestors import Ancestors, listed_before, members
from core.switching.order.skeleton import Skeleton, by_line
from core.switching.order.steps import Order, Step, line_numbers

#: Nothing recloses by itself at this voltage or below.
LOW_KV = 1.0


@dataclass
class Need:
    """The lines that need one device blocked, as `Ancestors` has sets."""

    starts: int = 0  # it must be blocked before each of these
    ends: int = 0  # and stay so until each of these has cancelled its permit
    is_open: bool = False  # it is needed for a permit that no line cancels

    @property
    def lines(self) -> int:
        return self.starts | self.ends


def with_reclosing(
    outage: Outage, order: Order, tested: Faults | None = None, done: int | Collection[int] = 0
) -> Order:
    """Return the order with each step's `blocks_reclose` and `frees_reclose`.

    A device is blocked from the first step of a list that needs it to the last, and through the
    repair only for a permit. Where no line follows all that need it, a hold at the end does. A test
    close energises the places `tested`. The lines `done`, or that many steps, stay as they are.
    """
    steps = [*order.steps, *order.return_steps]
    numbers, lines, before = line_numbers(steps), by_line(steps), Ancestors.of_steps(steps)
    past = sum(1 << n - 1 for n in set(numbers[:done] if isinstance(done, int) else done))
    first_back = order.first_line_back or len(lines)
    carriers = sum(1 << at for at, line in enumerate(lines) if not line[0].automatic) & ~past
    needs, marks = reclose_needs(outage, steps, before, tested), _Marks(lines, before, past)
    for name in sorted({*needs, *marks.blocked}) if carriers else ():
        need = needs.get(name, Need())
        marks.write(name, need, carriers, first_back)
    for name in _left_blocked(outage, steps) if carriers else ():
        marks.free(name, needs.get(name, Need()), carriers, first_back)
    written = [
        step
        if step.automatic or past >> number - 1 & 1
        else replace(
            step,
            blocks_reclose=tuple(marks.blocks[number - 1]),
            frees_reclose=tuple(marks.frees[number - 1]),
        )
        for number, step in zip(numbers, steps, strict=True)
    ]
    holds = [_hold(outage.network, steps[-1], *each) for each in marks.at_the_end.items()]
    order = order.with_steps(written)
    if order.return_steps:
        return replace(order, return_steps=(*order.return_steps, *holds))
    return replace(order, steps=(*order.steps, *holds))


def _left_blocked(outage: Outage, steps: Sequence[Step]) -> list[str]:
    """Return what earlier orders left blocked. An order that is written again says so itself."""
    blocked = {name for step in steps for name in step.blocks_reclose}
    freed = {name for step in steps for name in step.frees_reclose}
    names = {*outage.present.earlier_steps.reclose_blocked, *(freed - blocked)}
    return sorted(names & outage.network.devices.index.keys())


class _Marks:
    """By line, the devices that it blocks and frees."""

    def __init__(self, lines: list[list[Step]], before: Ancestors, past: int) -> None:
        self.before, self.past, self.count = before, past, len(lines)
        self.blocks: dict[int, list[str]] = defaultdict(list)
        self.frees: dict[int, list[str]] = defaultdict(list)
        #: For each device that no line can put back, the lines that its hold follows.
        self.at_the_end: dict[str, list[int]] = {}
        #: For each device that the lines done have left blocked, those that blocked it.
        self.blocked: dict[str, int] = {}
        self.freed = {name for line in members(past) for name in lines[line][0].frees_reclose}
        for line in members(past):
            for name in lines[line][0].blocks_reclose:
                self.blocked[name] = self.blocked.get(name, 0) | 1 << line
            for name in lines[line][0].frees_reclose:
                self.blocked.pop(name, None)

    def write(self, name: str, need: Need, carriers: int, first_back: int) -> None:
        blocking, starts = self.blocked.get(name, 0), need.starts & ~self.past
        lines, is_for_permit = need.lines, need.is_open or need.ends & ~self.past
        if is_for_permit and need.starts & self.past and not blocking:
            starts |= carriers & -carriers
        there, back = lines & listed_before(first_back), lines & ~listed_before(first_back)
        spans = [lines | starts]
        if (there or blocking) and back and not (need.is_open or need.ends & back):
            last = self._after_all(there | blocking, carriers & listed_before(first_back))
            if last is not None and all(self.before.precedes(last, n) for n in members(back)):
                spans = [there, back]
        for span in spans:
            for line in members(span & starts):
                if not self.before.of[line] & blocking:
                    self.blocks[line].append(name)
                    blocking |= 1 << line
            if need.is_open or not blocking:
                continue
            if (last := self._after_all(span | blocking, carriers)) is None:
                self.at_the_end[name] = self._last_of(span | blocking)
            else:
                self.frees[last].append(name)
            blocking = 0

    def free(self, name: str, need: Need, carriers: int, first_back: int) -> None:
        """Put back what an earlier order blocked, unless this one does so or still needs it."""
        freed = (*self.frees.values(), self.at_the_end, self.freed)
        if need.is_open or any(name in names for names in freed):
            return
        lines = need.lines | (carriers & listed_before(first_back) or carriers)
        if (last := self._after_all(lines, carriers)) is None:
            self.at_the_end[name] = self._last_of(lines)
        else:
            self.frees[last].append(name)

    def _after_all(self, lines: int, among: int) -> int | None:
        """Return the first line that is the last of these, or follows them all."""
        later = members(among & ~listed_before(lines.bit_length() - 1))
        return next((n for n in later if not lines & ~self.before.of[n] & ~(1 << n)), None)

    def _last_of(self, lines: int) -> list[int]:
        for line in members(lines):
            lines &= ~self.before.of[line]
        return list(members(lines))


def _hold(network: Network, last: Step, name: str, lines: list[int]) -> Step:
    row = network.devices.index[name]
    bus = network.device_bus(row)
    return Step(
        "hold",
        network.branches.id[network.devices.branch[row]],
        "secure" if last.stage == "timed" else last.stage,
        device=name,
        at_bus=None if network.buses.internal[bus] else network.buses.id[bus],
        confirm="reclose",
        minute=last.minute,
        frees_reclose=(name,),
        after=tuple(line + 1 for line in lines),
        **last.figures,
    )


def reclose_needs(
    outage: Outage, steps: Sequence[Step], before: Ancestors, tested: Faults | None = None
) -> dict[str, Need]:
    """Return what is needed of each device, in every sequence that is allowed."""
    return _Feeding(outage, steps, before).needs(by_line(steps), tested)


class _Feeding:
    """Finds the breakers and reclosers that feed a device."""

    def __init__(self, outage: Outage, steps: Sequence[Step], before: Ancestors) -> None:
        self.outage, self.network, self.devices = outage, outage.network, outage.network.devices
        self.kv, self.before = self.network.buses.kv[self.network.device_buses], before
        self.recloses = np.isin(self.devices.kind, (BREAKER, RECLOSER)) & (self.kv > LOW_KV)
        self.recloses &= outage.released.movable
        self.at = Skeleton(outage, steps, self.recloses)
        self.found: dict[int, Need] = defaultdict(Need)
        self.nearest = self.first = self._nearest_by_part(self.at.tree)
        #: By part: each line that changes the nearest device above it, with the new one or -1.
        self.changes: dict[int, list[tuple[int, int]]] = defaultdict(list)

    def needs(self, lines: list[list[Step]], tested: Faults | None) -> dict[str, Need]:
        at, places = self.at, tested.nodes(self.network) if tested else []
        issued, urgent = dict.fromkeys(at.permits, -1), self.outage.isolation.urgent_devices
        spells, across = [], list[int]()  # the second are those of a parallel that is closed
        for line, (step, *_) in enumerate(lines):
            tree, nearest, was_live = at.tree, self.nearest, self._count_live(places)
            if step.confirm == "clear" and step.target in at.permits:
                spells.append((issued.pop(step.target), line, at.permits[step.target]))
            elif step.confirm == "permit":
                issued[step.target] = line
            at.take(step)
            if at.tree is not tree:
                self.nearest = self._nearest_by_part(at.tree)
                for part in np.flatnonzero(self.nearest != nearest).tolist():
                    self.changes[part].append((line, self.nearest.item(part)))
            now, closed_across, across = list[int](), across, []
            if step.action in ("open", "close"):
                row, closes = self.devices.index[step.device or ""], step.action == "close"
                if not closes and at.tree.supplied[at.sides(row)].all():
                    now = closed_across
                if closes and tree.supplied[at.sides(row)].all():
                    now = across = [*self._above(tree, row), *[row] * bool(self.recloses[row])]
                elif self._count_live(places) > was_live or not (
                    step.remote or (urgent[row] and not closes)
                ):
                    above = (self.nearest if closes else nearest)[at.sides(row)].tolist()
                    now = now + [device for device in above if self._protects(device, row)]
            for device in now:
                self.found[device].starts |= 1 << line
        for first, last, zone in (*spells, *((n, None, at.permits[z]) for z, n in issued.items())):
            for row in (self.devices.index[name] for kind, name in zone.needs if kind == "tag"):
                self._beside_permit(row, first, last)
        return {self.devices.id[device]: need for device, need in self.found.items()}

    def _beside_permit(self, row: int, first: int, last: int | None) -> None:
        """Add whichever device may feed a point of isolation between two lines."""
        precedes = self.before.precedes
        for part in self.at.sides(row):
            possible = [(max(first, 0), self.first.item(part))]
            for line, device in self.changes.get(part, ()):
                if last is not None and precedes(last, line):
                    break
                if first >= 0 and precedes(line, first):
                    possible.clear()
                possible.append((line if first < 0 or precedes(first, line) else first, device))
            for line, device in possible:
                if self._protects(device, row):
                    need = self.found[device]
                    need.starts |= 1 << line
                    need.ends |= 0 if last is None else 1 << last
                    need.is_open |= last is None

    def _protects(self, device: int, row: int) -> bool:
        return device >= 0 and self.kv[device] == self.kv[row]

    def _nearest_by_part(self, tree: Tree) -> Ints:
        """Return the first device above each part, or -1. It may be the one that feeds it."""
        feeding = np.r_[self.at.rows, -1][tree.edge]
        is_found = (feeding < 0) | self.recloses[feeding]
        above = np.where(is_found, np.arange(len(feeding)), tree.parent)
        while not np.array_equal(further := above[above], above):
            above = further
        return np.asarray(feeding[above])

    def _above(self, tree: Tree, row: int) -> Iterator[int]:
        """Yield those above each side of a device, up to the substation."""
        for part in self.at.sides(row):
            path = self.at.rows[tree.path_up(part)].tolist()
            level = takewhile(lambda each: self.kv[each] == self.kv[row], path)
            yield from (device for device in level if self.recloses[device])

    def _count_live(self, nodes: list[int]) -> int:
        if not nodes:
            return 0
        buses = self.at.live_buses()
        return int(
            np.r_[buses, live_branches(self.network, self.at.state.closed, buses)][nodes].sum()
        )
