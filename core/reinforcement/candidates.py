"""Every work that is worth considering, with a bound on its gain and an estimate of it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy.sparse import coo_array, csr_array

from core.network.model import Floats, Ints
from core.reinforcement.baseline import Baseline
from core.reinforcement.gaps import LEAST_KVA, Gap
from core.reinforcement.sites import Sites, nearby_ties, sites_of
from core.reinforcement.ways import Way, ways_today, ways_with_tie
from core.variants.changes import Change, NewTie

#: So many ties are also tried with the reconductoring that they need.
MOST_TIES_WITH_ROUTES = 40
#: So many routes are kept with no tie, and so many for each tie.
MOST_ROUTES, MOST_ROUTES_FOR_A_TIE = 300, 20
#: So many of a tie's best routes are also tried together.
MOST_JOINED = 4
NO_TIE = -1
#: By case.
Ways = dict[int, list[Way]]


@dataclass(frozen=True, eq=False)
class Candidate:
    """A tie, a route to reconductor, or both. The amounts of dark load are by case."""

    base: Baseline
    changes: tuple[Change, ...]
    price: float
    ends: Ints  # of its tie, if it has one
    route: Ints
    estimate_kva: Floats
    new_paths_kva: Floats  # the load that has no path without it
    blocked_kva: Floats  # the load that has a path, and stays dark all the same

    @property
    def tie(self) -> NewTie | None:
        return next((each for each in self.changes if isinstance(each, NewTie)), None)

    @cached_property
    def touched(self) -> np.ndarray:
        """By case: whether it may alter the plan."""
        branches = self.base.network.branches
        buses = np.r_[self.ends, branches.from_bus[self.route], branches.to_bus[self.route]]
        return self.base.influence.of(buses)

    @cached_property
    def bound_kva(self) -> Floats:
        return np.asarray((self.blocked_kva + self.new_paths_kva) * self.touched)

    @cached_property
    def loop(self) -> Ints:
        """The branches that its tie closes a loop with."""
        rows = [row for bus in self.ends.tolist() for row in self.base.lines.tree.path_up(bus)]
        return np.flatnonzero(np.bincount(np.array(rows, np.int64)) == 1)


class Candidates:
    """Arrays are by candidate, and the ties alone come first. `tick` may raise to stop the work."""

    def __init__(
        self, base: Baseline, listed: Sequence[NewTie] | None, tick: Callable[[], None]
    ) -> None:
        self._base, self._tick = base, tick
        #: How far ties were looked for, if the map was searched.
        self.reach_m: float | None
        sites, self.reach_m = _sites(base, listed)
        self._sites = sites
        self.blocked_kva = np.zeros(len(base.cases))
        #: By branch: the dark load of the average fault that it holds up, whatever is restrung.
        self.held_up_kva = Counter[int]()
        bound, with_routes = self._weigh_ties()
        self._routes: list[tuple[int, Ints, Floats]] = []
        if base.lines.is_weak.any():
            self._add_routes(with_routes)
        others = list(map(self.__getitem__, range(len(sites.ties), len(self))))
        self.price = np.r_[sites.price, [each.price for each in others]]
        #: What each takes off the dark load of the average fault, at the most and by estimate.
        self.bound = np.r_[bound, [base.shares @ each.bound_kva for each in others]]
        self.estimate = np.r_[
            self._estimates @ base.shares, [base.shares @ each.estimate_kva for each in others]
        ]

    def __len__(self) -> int:
        return len(self._sites.ties) + len(self._routes)

    def __getitem__(self, index: int) -> Candidate:
        base, sites, none = self._base, self._sites, np.zeros(0, np.int64)
        tie, route, estimate = index, none, np.zeros(len(base.cases))
        if index >= len(sites.ties):
            tie, route, estimate = self._routes[index - len(sites.ties)]
        changes: tuple[Change, ...] = base.lines.restrung(route) if len(route) else ()
        price, ends, new_paths = float(base.lines.price[route].sum()), none, 0 * estimate
        if tie != NO_TIE:
            changes, price = (sites.ties[tie], *changes), price + float(sites.price[tie])
            ends, new_paths = np.r_[sites.start[tie], sites.end[tie]], _row(self._new_paths, tie)
            estimate = np.maximum(estimate, _row(self._estimates, tie))
        found = Candidate(base, changes, price, ends, route, estimate, new_paths, self.blocked_kva)
        return replace(found, estimate_kva=np.minimum(estimate, found.bound_kva))

    def _gap(self, case: int) -> Gap:
        self._tick()
        return Gap(self._base, case)

    def _weigh_ties(self) -> tuple[Floats, csr_array]:
        """Return each tie's bound, and by case what reconductoring could add to its estimate."""
        base, sites, bound = self._base, self._sites, np.zeros(len(self._sites.ties))
        cells: list[list[tuple[Floats, Ints, Ints]]] = [[], [], []]
        for case in np.flatnonzero(base.shares * (base.dark_kva > LEAST_KVA)).tolist():
            gap, near = self._gap(case), base.influence.on(case)
            self.blocked_kva[case] = gap.blocked_kva * (gap.blocked_kva > LEAST_KVA)
            touches, new_paths = near[sites.start] | near[sites.end], gap.new_paths_kva(sites)
            own = (self.blocked_kva[case] + new_paths) * touches
            bound += base.shares[case] * own
            likely, most = (np.minimum(each, own) for each in gap.estimates_kva(sites))
            for found, values in zip(cells, (new_paths, likely, most - likely), strict=True):
                rows = np.flatnonzero(values > LEAST_KVA)
                found.append((values[rows], rows, np.full(len(rows), case)))
        self._new_paths, self._estimates, more = (
            _matrix(each, (len(sites.ties), len(base.cases))) for each in cells
        )
        return bound, more

    def _add_routes(self, more: csr_array) -> None:
        sites, ties = self._sites, self._ties_to_widen(more)
        wanted = {tie: _row(more, tie) > 0 for tie in ties}
        ways: dict[int, Ways] = {tie: {} for tie in (NO_TIE, *ties)}
        for case in np.flatnonzero(
            np.any([self.blocked_kva > 0, *wanted.values()], axis=0)
        ).tolist():
            gap = self._gap(case)
            if self.blocked_kva[case]:
                ways[NO_TIE][case] = ways_today(gap)
                self._note_hold_ups(case, ways[NO_TIE][case])
            for tie in (tie for tie in ties if wanted[tie][case]):
                ways[tie][case] = ways_with_tie(gap, sites, tie)
        for tie, own_ways in ways.items():
            self._tick()
            if routes := self._best_routes(own_ways, tie):
                estimates = self._gains(ways[NO_TIE], routes, False)
                if tie != NO_TIE:
                    estimates = np.maximum(estimates, self._gains(own_ways, routes, True))
                self._routes += [(tie, *pair) for pair in zip(routes, estimates, strict=True)]

    def _ties_to_widen(self, more: csr_array) -> list[int]:
        """Return those that could gain most, but first one for each fault that gains most."""
        shares, taken, ranked = self._base.shares, Counter[int](), []
        ratio = (more + self._estimates) @ shares / self._sites.price.clip(1e-9)
        ties = np.flatnonzero(more @ shares)
        for tie in ties[np.argsort(-ratio[ties], kind="stable")].tolist():
            taken[case := int((_row(more, tie) * shares).argmax())] += 1
            ranked.append((taken[case], tie))
        return [tie for _, tie in sorted(ranked, key=lambda pair: pair[0])[:MOST_TIES_WITH_ROUTES]]

    def _note_hold_ups(self, case: int, ways: list[Way]) -> None:
        """Charge each area to the fixed limit on its widest way."""
        widest = {way.area: way for way in sorted(ways, key=lambda way: way.fixed_kva)}
        for way in widest.values():
            if way.area >= 0 and way.fixed_by >= 0:
                kva = (way.wanted_kva - way.fixed_kva) * way.worth_per_kva
                self.held_up_kva[way.fixed_by] += self._base.shares[case] * kva

    def _best_routes(self, ways: Ways, tie: int) -> list[Ints]:
        """Rank them by what they give on the ways that they were drawn up for."""
        base, gains = self._base, defaultdict[tuple[int, ...], dict[int, float]](dict)
        for case, own in ways.items():
            for way in own:
                choices = way.routes()
                restored = way.restored_kva(np.vstack([choices, np.zeros(len(way.weak), bool)]))
                for choice, kva in zip(
                    choices, restored - restored[-1] * (tie == NO_TIE), strict=False
                ):
                    by_case = gains[tuple(way.weak[choice].tolist())]
                    by_case[case] = max(by_case.get(case, 0), base.shares[case] * kva)
        more = 0.0 if tie == NO_TIE else self._sites.price[tie]

        def ratio(route: tuple[int, ...]) -> float:
            return sum(gains[route].values()) / max(
                more + base.lines.price[list(route)].sum(), 1e-9
            )

        most = MOST_ROUTES if tie == NO_TIE else MOST_ROUTES_FOR_A_TIE
        best = sorted(gains, key=ratio, reverse=True)[:most]
        if tie != NO_TIE:  # It may need one route for some faults, and another for the rest.
            first = best[:MOST_JOINED]
            joined = (c for size in (2, 3, len(first)) for c in combinations(first, size))
            best += [tuple(sorted(set().union(*routes))) for routes in joined if routes]
        return [np.array(route) for route in dict.fromkeys(best)]

    def _gains(self, ways: Ways, routes: list[Ints], are_new: bool) -> Floats:
        """Return, by route and case, what the ways would bring back, beyond what they do today."""
        restrung = np.zeros((len(routes) + 1, len(self._base.network.branches)), bool)
        for at, route in enumerate(routes):
            restrung[at, route] = True
        found = np.zeros((len(routes), len(self._base.cases)))
        for case, own in ways.items():
            by_area: dict[int, Floats] = defaultdict(lambda: np.zeros(len(routes)))
            shared = np.zeros(len(routes))  # The areas draw on the same room.
            for way in own:
                chosen, before = restrung[:, way.weak], not are_new
                restored, room = way.restored_kva(chosen), way.room_kva(chosen).clip(0, 1e12)
                gain = restored[:-1] - before * restored[-1]
                by_area[way.area] = np.maximum(by_area[way.area], gain)
                shared = np.maximum(shared, room[:-1] * way.worth_per_kva * (gain > 0))
            found[:, case] = np.minimum(sum(by_area.values()), shared)
        return found


def _sites(base: Baseline, listed: Sequence[NewTie] | None) -> tuple[Sites, float | None]:
    options, count, reach_m = base.options, len(base.network.buses), None
    if options.propose == "conductors":
        listed = ()
    elif listed is None:
        harm_kva = np.r_[base.dark_kva, 0][base.case_of[:count]]
        listed, reach_m = nearby_ties(base.lines, options, base.feeders.zone[:count], harm_kva)
    return sites_of(base.lines, options, listed), reach_m


def _matrix(cells: list[tuple[Floats, Ints, Ints]], shape: tuple[int, int]) -> csr_array:
    if not cells:
        return csr_array(shape)
    values, rows, columns = map(np.concatenate, zip(*cells, strict=True))
    return coo_array((values, (rows, columns)), shape=shape).tocsr()


def _row(matrix: csr_array, row: int) -> Floats:
    found, own = np.zeros(matrix.shape[1]), slice(*matrix.indptr[row : row + 2])
    found[matrix.indices[own]] = matrix.data[own]
    return found
