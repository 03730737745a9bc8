"""The default search: short annealed walks, shared out between the plans that the list needs.

Every walk feeds one archive. An aim gets more walks for as long as its best plan keeps improving.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.network.model import Flags
from core.network.topology import components
from core.powerflow.sweep import BASE_KVA
from core.restoration.kernels import archive
from core.restoration.kernels.archive import (
    CHEAPEST,
    LEAST_UNSERVED_COST,
    LEAST_UNSERVED_KVA,
    NO_SHEDDING,
)
from core.restoration.kernels.walk import walk
from core.restoration.problem import CostOptions
from core.restoration.workspace import Workspace, reachable

MOVES_PER_SWITCH = 120
LEAST_MOVES, MOST_MOVES = 600, 8000
#: Walks without a gain before an aim rests: for the cheapest plan, and for the others.
PATIENCE, SIDE_PATIENCE = 40, 8
#: Buses solved per move in a typical walk. Walks on larger feeders use up patience faster.
TYPICAL_WORK = 40
#: With more dark areas than this, each walk works on one area and its neighbours.
AREAS_AT_ONCE = 4
MOVES_PER_CALL = 2000


@dataclass
class Focus:
    """The affected buses that a walk works on, and what would leave nothing to gain there."""

    buses: Flags
    links: np.ndarray
    zones: int
    moves: int


@dataclass
class Aim:
    ranking: int
    focus: Focus
    patience: float
    idle: float = 0.0
    walks: int = 0
    seen: tuple[float, ...] = ()


class Annealing:
    def __init__(self, work: Workspace, options: CostOptions, only_cheapest: bool = False) -> None:
        self.work, self.options, self.only_cheapest = work, options, only_cheapest
        self.rng = np.random.default_rng(options.seed)
        s, conditions = work.space, work.conditions
        self.wanted = s.bus["affected"] & reachable(conditions, options)
        self.zone = components(conditions.network, s.branch["start"] & ~s.branch["movable"])
        self.can_shed = bool(s.bus["sheddable"].any())
        self.can_dispatch = bool((s.unit["dispatchable"] | (s.unit["feeder"] >= 0)).any())
        # Nothing beats this: all that has a path is fed, each dark part by one closing.
        worth = np.bincount(work.part, s.bus["value"] * self.wanted)
        self.least_kva = s.bus["kva"][~self.wanted].sum()
        self.least_unserved = s.bus["value"][~self.wanted].sum()
        self.least_cost = self.least_unserved + np.minimum(worth, options.switch_cost).sum()
        self.least_operations = int((worth > options.switch_cost).sum())

    def steps(self) -> Iterator[float]:
        """Search, yielding the share that is done every few milliseconds."""
        aims = [
            Aim(ranking, focus, patience * self.options.effort)
            for focus in self._foci()
            for ranking, patience in self._patience()
        ]
        done = 0.0
        while live := [aim for aim in aims if self._is_open(aim)]:
            aim = min(live, key=lambda aim: aim.idle / aim.patience)
            done = max(done, aim.idle / aim.patience)
            before, work_before = self._standing(aim.ranking), self.work.run["work"]
            for _ in self._walk(aim):
                yield done
            spent = (self.work.run["work"] - work_before) / (TYPICAL_WORK * aim.focus.moves)
            aim.idle += max(1.0, math.sqrt(spent))
            aim.walks += 1
            self._credit(aims, aim, before)
        if not self.only_cheapest:
            yield from self._trade_offs()

    def _patience(self) -> list[tuple[int, float]]:
        bus, chosen = self.work.space.bus[self.wanted], [(CHEAPEST, float(PATIENCE))]
        if self.only_cheapest:
            return chosen
        if self.can_shed:
            chosen.append((NO_SHEDDING, PATIENCE / 2))
        if self.can_shed or self.options.switch_cost > 0:
            chosen.append((LEAST_UNSERVED_COST, SIDE_PATIENCE))
        rates = bus["value"][bus["kva"] > 0] / bus["kva"][bus["kva"] > 0]
        if len(rates) and (np.ptp(rates) > 1e-9 * rates.max() or rates.max() == 0):
            chosen.append((LEAST_UNSERVED_KVA, SIDE_PATIENCE))
        return chosen

    def _foci(self) -> list[Focus]:
        s = self.work.space
        start, end = s.grid.from_bus, s.grid.to_bus
        joined = (s.branch["start"] | s.branch["movable"]) & self.wanted[start] & self.wanted[end]
        area = components(self.work.conditions.network, joined)
        labels = np.unique(area[self.wanted & (s.bus["kva"] > 0)])
        if len(labels) <= AREAS_AT_ONCE:
            return [self._focus(self.wanted)] if len(labels) else []
        masks = [self.wanted & (area == label) for label in labels]
        beside = [set(self.work.feeders_at(mask, self.work.links_into(mask))) for mask in masks]
        foci = []
        for own, feeders in enumerate(beside):
            shared = [(other == own, len(feeders & b), other) for other, b in enumerate(beside)]
            rivals = [masks[o] for me, n, o in sorted(shared)[-AREAS_AT_ONCE + 1 :] if me or n]
            foci.append(self._focus(np.any(rivals, axis=0)))
        return foci

    def _focus(self, buses: Flags) -> Focus:
        s = self.work.space
        links = self.work.links_into(buses)
        zones = len(np.unique(self.zone[buses & (s.bus["kva"] > 0)]))
        switches = min(int(s.branch["movable"].sum()), len(links) + 20)
        return Focus(
            buses, links, zones, min(max(MOVES_PER_SWITCH * switches, LEAST_MOVES), MOST_MOVES)
        )

    def _standing(self, ranking: int) -> tuple[float, ...]:
        entry = self.work.store.entry[self.work.best(ranking)]
        return tuple(entry[key] for key in ("first", "second", "units", "operations"))

    def _credit(self, aims: list[Aim], aim: Aim, before: tuple[float, ...]) -> None:
        after, epsilon = self._standing(aim.ranking), self.work.run["epsilon"]
        if abs(after[0] - before[0]) > epsilon:
            aim.idle = 0.0
        elif any(abs(a - b) > epsilon for a, b in zip(after, before, strict=True)):
            aim.idle = min(aim.idle, 0.7 * aim.patience)

    def _at_floor(self, aim: Aim) -> bool:
        """Whether only operations are left to save."""
        work, row = self.work, self.work.best(aim.ranking)
        dark = work.store.dark[row] & aim.focus.buses
        entry = work.store.entry[row]
        if (
            entry["first" if aim.ranking <= NO_SHEDDING else "cost"]
            <= self.least_cost + work.run["epsilon"]
        ):
            return aim.ranking != LEAST_UNSERVED_KVA or not work.space.bus["kva"][dark].any()
        return not work.space.bus["kva"][dark].any() and entry["shed_count"] == 0

    def _is_open(self, aim: Aim) -> bool:
        if aim.idle >= aim.patience:
            return False
        entry = self.work.store.entry[self.work.best(aim.ranking)]
        if not self._at_floor(aim) or aim.walks == 0 == aim.ranking:
            return True
        if aim.ranking != CHEAPEST and self._same_as_cheapest(entry):
            return False
        lean = entry["operations"] <= self.least_operations and entry["units"] == 0
        return not lean and aim.idle < aim.patience / 2

    def _same_as_cheapest(self, entry: np.void) -> bool:
        cheapest = self.work.store.entry[self.work.best(CHEAPEST)]
        return abs(cheapest["cost"] - entry["cost"]) <= self.work.run["epsilon"]

    def _between(self, low: float, high: float) -> float:
        return low * (high / low) ** self.rng.random()

    def _walk(self, aim: Aim, operation_weight: float | None = None) -> Iterator[None]:
        work, run, rng, focus = self.work, self.work.run, self.rng, aim.focus
        best, bus = work.best(aim.ranking), work.space.bus[focus.buses]
        entry, by_kva = work.store.entry[best], aim.ranking == LEAST_UNSERVED_KVA
        total = bus["kva" if by_kva else "value"].sum()
        if total == 0:
            return
        unit, rate = total / focus.zones, total / bus["kva"].sum() * BASE_KVA
        first = aim.walks == 0 and aim.ranking == CHEAPEST
        trim = operation_weight is None and (self._at_floor(aim) or rng.random() < 0.15)
        whole = np.array_equal(focus.buses, self.wanted)
        restart = operation_weight is not None or rng.random() < 0.3
        work.start_at(archive.ISOLATED if restart and whole else best, focus.buses, focus.links)

        run["per_unserved"], run["per_kva"] = not by_kva, by_kva
        run["per_shed"] = 1.0 if aim.ranking <= NO_SHEDDING else self._between(0.01, 0.3)
        if by_kva:
            run["per_shed"] *= bus["kva"].sum() / (bus["value"].sum() or 1)
        priced = self.options.switch_cost if aim.ranking <= NO_SHEDDING else 0.0
        run["per_operation"] = priced + unit * (operation_weight or self._between(0.003, 0.06))
        run["per_unit"], run["operation_need"] = 0.01 * unit, unit / rate
        run["target"], run["barrier"] = np.inf, 0.0
        run["may_shed"] = self.can_shed and aim.ranking != NO_SHEDDING and not first
        run["may_dispatch"] = self.can_dispatch and not first and rng.random() < 0.85
        hot, cold = unit * self._between(0.1, 0.6), unit * self._between(0.01, 0.05)
        if trim or first:
            # Any state as good as the best will do, so that only its operations count.
            run["per_operation"] = priced + unit * self._between(0.1, 0.4)
            run["barrier"], run["target"] = unit, run["epsilon"] + (
                self.least_unserved if first else
                run["per_unserved"] * entry["unserved"]
                + run["per_kva"] * entry["unserved_kva"]
                + run["per_shed"] * entry["shed_cost"]
            )  # fmt: skip
            run["may_shed"] &= entry["shed_count"] > 0
            run["may_dispatch"] &= entry["units"] > 0 and rng.random() < 0.6
        moves = focus.moves // 4 if first else focus.moves
        rise, least = 0.002, 0.7 * rate
        run["penalty"], cooling = 1.5 * rate, (cold / hot) ** (1 / moves)
        for made in range(0, moves, MOVES_PER_CALL):
            count, temperature = min(MOVES_PER_CALL, moves - made), hot * cooling**made
            walk(work.space, work.store, count, temperature, cooling, 1 + rise, 1 - 4 * rise, least)
            yield

    def _trade_offs(self) -> Iterator[float]:
        """Price operations ever higher, to find good plans with fewer of them."""
        if self.work.store.entry["operations"][self.work.best(CHEAPEST)] < 2:
            return
        aim = Aim(CHEAPEST, self._focus(self.wanted), 0, walks=1)
        for weight in (0.2, 0.5, 1.2):
            for _ in self._walk(aim, weight):
                yield 1.0
