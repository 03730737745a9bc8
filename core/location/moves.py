"""What to do next to find a fault, for the least expected customer-minutes.

`docs/finding-a-fault-method.md` states the model and the rules for a test close.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.errors import InputError
from core.location.area import SuspectArea, near_wires
from core.location.cells import cells_of
from core.location.closing import Standing
from core.location.clues import Clue
from core.location.lines import customers_of, lines_of
from core.location.paths import Paths
from core.location.policy import patrol_order, policy_for
from core.location.sections import Section
from core.location.steps import Model, MoveKind, Step, Trial, bits, members
from core.network.model import Flags, Floats
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.text import listing, tr

#: So many moves are listed, and then the best of each other kind.
MOST_MOVES = 3


@dataclass(frozen=True)
class Move:
    """`buses` and `branches` are the suspect places that it tells from the rest.

    They are what is patrolled, what the test energises, or what lies beyond the indicator. For a
    restoration they are what gets its supply back.
    """

    kind: MoveKind
    minutes: float  # until its result is known; for a patrol, if it finds nothing
    chance: float  # that the fault is in those places
    expected_customer_minutes: float  # from now until the fault is isolated, if this comes first
    buses: tuple[str, ...] = ()
    branches: tuple[str, ...] = ()
    indicator: str = ""
    opens: tuple[str, ...] = ()  # open these,
    closes: tuple[str, ...] = ()  # and then close these
    is_remote: bool = False  # it needs no crew
    tests_cable: bool = False  # the patrol tests the insulation of cable
    switches: tuple[str, ...] = ()  # those around a patrol's section, the one that feeds it first
    fed_by: str = ""  # that first one; empty if a source is in the section
    is_whole_section: bool = False  # the patrol covers all that is suspect between them
    km: float | None = None  # of a patrol

    def clue(self, is_there: bool) -> Clue | None:
        """Return its clue. `is_there` if the indicator has flagged, or the test has tripped.

        A restoration gives none, and nor does a patrol that finds the fault.
        """
        if self.kind == "indicator":
            return Clue("seen" if is_there else "unseen", (self.indicator,))
        if self.kind == "test":
            return Clue("retripped" if is_there else "held", (), self.buses, self.branches)
        if self.kind == "patrol" and not is_there:
            return Clue("patrolled", (), self.buses, self.branches, cables_tested=self.tests_cable)
        return None

    def to_json(self) -> dict[str, Any]:
        return {
            key: list(each) if isinstance(each, tuple) else each for key, each in vars(self).items()
        }


@dataclass(frozen=True, eq=False)
class Advice:
    moves: tuple[Move, ...]  # the best first
    no_test: str  # why no test close is among them
    patrol: tuple[Section, ...] = ()  # all the area's sections, in the order in which to patrol
    counts_customers: bool = True  # or else the costs are in kVA-minutes

    def to_json(self) -> dict[str, Any]:
        return {
            "moves": [move.to_json() for move in self.moves],
            "no_test": self.no_test,
            "cost_unit": "customer_minutes" if self.counts_customers else "kva_minutes",
        }


def next_moves(
    area: SuspectArea,
    now: Present,
    options: RestorationOptions,
    clues: Sequence[Clue],
    crews_at: Sequence[str] = (),
) -> Advice:
    """`now.state` is the network as it stands, and `crews_at` are the buses where people are."""
    standing = Standing(area, now, options, clues, crews_at)
    counts_customers = customers_of(area.network) is not None
    if area.not_found:  # Only a test can tell whether the fault has gone.
        try:
            return Advice((_chosen_test(standing, ()),), "", (), counts_customers)
        except InputError as refusal:
            return Advice((), str(refusal), (), counts_customers)
    searches = [_OneFaultSearch(standing, chance) for chance in area.chances]
    ranked = [search.moves() for search in searches]
    # With several faults, each move leaves the others to be found in the best way.
    least = sum(moves[0].expected_customer_minutes for moves in ranked)
    found = [
        (move.expected_customer_minutes - moves[0].expected_customer_minutes, -waiting, move)
        for moves, waiting in zip(ranked, (each.waiting for each in searches), strict=True)
        for move in moves
    ]
    found.sort(key=lambda each: each[:2])
    moves = tuple(replace(move, expected_customer_minutes=least + more) for more, _, move in found)
    has_test = any(move.kind == "test" for move in moves)
    return Advice(
        moves,
        "" if has_test or not searches else searches[0].why_no_test(),
        tuple(section for search in searches for section in search.patrol()),
        counts_customers,
    )


def test_move(
    area: SuspectArea,
    now: Present,
    options: RestorationOptions,
    clues: Sequence[Clue],
    opens: Sequence[str],
    crews_at: Sequence[str] = (),
) -> Move:
    """Return the test that opens these switches, or none. `InputError` says why it may not be."""
    return _chosen_test(Standing(area, now, options, clues, crews_at), opens)


def why_no_test(
    area: SuspectArea,
    now: Present,
    options: RestorationOptions,
    clues: Sequence[Clue],
    buses: Sequence[str],
    branches: Sequence[str],
    crews_at: Sequence[str] = (),
    closes: Sequence[str] = (),
) -> str:
    """Return why these places may not be energised for a test, or else an empty text.

    The last of `closes` is the switch that would do it. By default that is the one above them.
    """
    standing = Standing(area, now, options, clues, crews_at)
    paths, purpose = standing.paths, tr("Test close")
    part = paths.places(tuple(buses), tuple(branches), purpose)
    named = area.network.device_rows(closes[-1:], purpose, opening=True).tolist()
    # What has been cleared but is still dark comes on with them.
    free = ~paths.live & (part | ~standing.suspect)
    around = paths.trace(paths.within(free), np.flatnonzero(part)).supplied
    feeds = [each for each in standing.feeds(part) if each in named or not named]
    reasons = [standing.why_not(part, around, each) for each in feeds]
    return min(reasons, key=bool) if reasons else standing.why_not(part, around, None)


def _energised(standing: Standing, opens: Flags | list[int], closes: list[int]) -> Flags:
    state = standing.state.changed("closed", opens, False).changed("closed", closes, True)
    return Paths(standing.area.network, state).live & ~standing.paths.live


def _chosen_test(standing: Standing, names: Sequence[str]) -> Move:
    network, paths = standing.area.network, standing.paths
    opens = np.zeros(len(network.devices), bool)
    opens[network.device_rows(names, tr("Test close"), opening=True)] = True
    named, opens = opens, opens & standing.state.closed
    if (stuck := opens & ~standing.movable).any():
        ids = listing(network.devices.ids(stuck))
        raise InputError(tr("The test would open {ids}, which may not move.", ids=ids))
    opened = Paths(network, standing.state.changed("closed", opens, False))
    if (paths.live & ~opened.live).any():
        ids = listing(network.devices.ids(opens))
        raise InputError(tr("Opening {ids} would cut off what has supply.", ids=ids))
    links = paths.links_of(named)
    ways = [
        (device, _energised(standing, opens, [device]))
        for device in standing.feeds(standing.suspect, opened)
        if not named[device]
    ]
    beside = np.r_[paths.bus[links], paths.branch[links]]
    ways.sort(
        key=lambda way: (not way[1][beside].any(), bool(standing.why_not(way[1], way[1], way[0])))
    )
    closer, part = ways[0] if ways else (None, np.zeros(paths.count, bool))
    if (reason := standing.why_not(part, part, closer)) or closer is None:
        raise InputError(reason)
    search = _OneFaultSearch(standing, max(standing.chances, key=lambda chance: chance @ part))
    return search.move(search.step_of(opens, closer, part), part & standing.suspect)


class _OneFaultSearch:
    """The search for one fault."""

    def __init__(self, standing: Standing, chance: Floats) -> None:
        self.standing, self.chance, self.cells = standing, chance, cells_of(standing, chance)
        self.model = Model(self.cells, standing.options, standing.tests_left)
        self.policy, self.waiting = policy_for(self.model), self.model.weight(self.model.start.dark)
        self._refusal = ""

    def moves(self) -> list[Move]:
        """Return the best few, and the best of each other kind."""
        start, found = self.model.start, list[Move]()
        steps = sorted(self.policy.first_steps(), key=lambda step: self.policy.cost(start, step))
        if free := self.model.free_reading(start):
            steps = [free, *(step for step in steps if step != free)]
        if any(c.kind == "wire_down" and (c.buses or c.branches) for c in self.standing.clues):
            steps = self._wire_first(steps)
        for step in steps:
            is_wanted = len(found) < MOST_MOVES or all(move.kind != step.kind for move in found)
            if is_wanted and self._is_allowed(step):
                found.append(self.move(step))
        # A look-ahead may not see that whatever can be done now can be done after a free reading.
        least = min(move.expected_customer_minutes for move in found)
        return [replace(found[0], expected_customer_minutes=least), *found[1:]]

    def _wire_first(self, steps: list[Step]) -> list[Step]:
        """A crew goes to a fallen conductor before all else, since people may touch it."""
        area = self.standing.area
        wires = near_wires(area.paths, area.movable, self.standing.clues) * (self.chance > 0)
        if not wires.any():
            return steps
        patrol = self.model.patrol(self.model.start, int(self.cells.of_place[wires.argmax()]))
        return [patrol, *(step for step in steps if step != patrol)]

    def _is_allowed(self, step: Step) -> bool:
        """The cells leave things out, so all switching is checked on the whole network."""
        if not step.closes:
            return step.kind != "restore"
        part = _energised(self.standing, list(step.opens), list(step.closes))
        if step.kind == "restore":
            return not (part & self.standing.suspect).any()
        reason = self.standing.why_not(part, part, step.closes[0])
        self._refusal = self._refusal or reason
        is_as_planned = np.array_equal(part & self.standing.suspect, self._places(step.part))
        return is_as_planned and not reason

    def _places(self, cells: int, only_suspect: bool = True) -> Flags:
        found = np.r_[self.model.flags(cells), False][self.cells.of_place]
        return np.asarray(found & (self.chance > 0) if only_suspect else found)

    def step_of(self, opens: Flags, closer: int, part: Flags) -> Step:
        """Return a test of the operator's choice as the cells have it."""
        cells, devices, options = (
            self.cells,
            self.standing.area.network.devices,
            self.standing.options,
        )
        energised = np.isin(np.arange(self.model.count), cells.of_place[part])
        top, opened = int(energised.argmax()), bits((cells.switch >= 0) & opens[cells.switch])
        is_known = cells.switch[top] == closer
        step = self.model.test(
            self.model.start, Trial(top if is_known else 0, bits(energised), opened)
        )
        rows = [*np.flatnonzero(opens).tolist(), closer]
        times = np.where(devices.remote[rows], options.remote_minutes, options.manual_minutes)
        return step._replace(minutes=float(times.sum()), opens=tuple(rows[:-1]), closes=(closer,))

    def move(self, step: Step, places: Flags | None = None) -> Move:
        network, area = self.standing.area.network, self.standing.area
        places = self._places(step.part, step.kind != "restore") if places is None else places
        count, devices = len(network.buses), network.devices
        move = Move(
            step.kind,
            step.minutes,
            min(float(self.chance @ places), 1.0),
            float(self.policy.cost(self.model.start, step)),
            tuple(network.buses.ids(places[:count])),
            tuple(network.branches.ids(places[count:])),
            opens=tuple(devices.id[row] for row in step.opens),
            closes=tuple(devices.id[row] for row in step.closes),
            is_remote=bool(step.closes and devices.remote[[*step.opens, *step.closes]].all()),
        )
        if step.indicator:
            return replace(move, indicator=step.indicator.id, is_remote=step.indicator.is_remote)
        if step.kind != "patrol":
            return move
        lines, rows = lines_of(network), np.flatnonzero(places[count:])  # The longest will lead.
        section = max(
            area.sections, key=lambda each: self.chance[each.places] @ places[each.places]
        )
        return replace(
            move,
            tests_cable=bool((places & lines.hidden).any()),
            branches=tuple(
                network.branches.ids(rows[np.argsort(-lines.km[count + rows], kind="stable")])
            ),
            switches=section.switches,
            fed_by=section.fed_by,
            is_whole_section=bool(places[section.places].all()),
            km=float(lines.km @ places) if lines.has_lengths else None,
        )

    def patrol(self) -> list[Section]:
        turn, order = np.full(self.model.count + 1, np.inf), patrol_order(self.model)
        turn[order] = np.arange(len(order))
        own = [each for each in self.standing.area.sections if self.chance[each.places].any()]
        return sorted(own, key=lambda each: turn[self.cells.of_place[each.places]].min())

    def why_no_test(self) -> str:
        """Return what forbids the smallest test, which reaches just the first suspect section."""
        model, standing, at = self.model, self.standing, self.model.start
        if reason := standing.why_none() or self._refusal:
            return reason
        cell, way = next(members(at.suspect)), 0
        while cell >= 0 and at.dark >> cell & 1:
            way |= model.joined_below(cell, model.switchable | at.opened)
            cell = int(self.cells.parent[cell])
        if not at.suspect & ~way:
            return tr("A test close would not narrow the suspect area, as no switch divides it.")
        if model.is_sure_to_trip(at, way):
            return tr("A test close would be nearly sure to trip.")
        part = self._places(way, False)
        closer = next(iter(standing.feeds(part & standing.suspect)), None)
        return standing.why_not(part, part, closer) or tr(
            "No test close that is allowed would help."
        )
