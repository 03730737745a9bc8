"""What a walk is for, and the weights and temperatures that are drawn for it."""

from dataclasses import dataclass

import numpy as np

from core.jit import Records
from core.network.model import Flags, Ints
from core.powerflow.grid import BASE_KVA
from core.restoration.options import CostOptions
from core.restoration.search.kernels.archive import LEAST_UNSERVED_KVA, NO_SHEDDING
from core.restoration.search.kernels.arrays import SCHEDULE
from core.restoration.search.workspace import Workspace


@dataclass(frozen=True, eq=False)
class Focus:
    """The affected buses that a walk works on."""

    buses: Flags
    links: Ints
    zones: int
    size: float  # from 0 to 1, by its number of switches
    whole: bool


@dataclass(eq=False)
class Aim:
    ranking: int
    focus: Focus
    patience: float
    spent: float = 0.0
    idle: float = 0.0
    agreements: int = 0
    under_way: float = 0.0


class Draws:
    def __init__(self, work: Workspace, options: CostOptions, least_unserved: float) -> None:
        self.work, self.options, self.least_unserved = work, options, least_unserved
        self.rng, s = np.random.default_rng(options.seed), work.arrays
        self.can_shed = bool(s.bus["sheddable"].any())
        self.can_dispatch = bool((s.unit["dispatchable"] | (s.unit["feeder"] >= 0)).any())

    def set_goal(self, run: Records, aim: Aim, per_operation: float | None) -> tuple[float, float]:
        """Weigh the goal. Return the worth of a typical zone, and of a load of 1 pu."""
        bus = self.work.arrays.bus
        kva, value = (bus[name][aim.focus.buses].sum() for name in ("kva", "value"))
        by_kva, by_cost = aim.ranking == LEAST_UNSERVED_KVA, aim.ranking <= NO_SHEDDING
        total = kva if by_kva else value
        unit, rate = total / aim.focus.zones, total / kva * BASE_KVA
        run["per_unserved"], run["per_kva"] = not by_kva, by_kva
        discount = 1.0 if by_cost else self.between(0.01, 0.4)
        run["per_shed"] = discount * total / (value or kva)
        if self.can_shed and self.rng.random() < 0.6:  # Cool enough to tell sheddings apart.
            unit, rate = unit * discount, rate * discount**0.5
        run["per_operation"] = unit * (per_operation or self.between(0.0004, 0.03))
        run["per_operation"] += self.options.switch_cost * by_cost
        run["per_unit"], run["operation_need"] = 0.005 * unit, unit / rate
        run["target"], run["barrier"], run["per_minute"] = np.inf, 0.0, 0.0
        run["may_shed"] = self.can_shed and aim.ranking != NO_SHEDDING
        run["may_dispatch"] = self.can_dispatch and self.rng.random() < 0.9
        return unit, rate

    def hold_cost(self, run: Records, best: Records, unit: float, first: bool) -> None:
        """Let any state as good as the best do, so that its operations are what counts."""
        as_good = (
            run["per_unserved"] * best["unserved"]
            + run["per_kva"] * best["unserved_kva"]
            + run["per_shed"] * best["shed_cost"]
        )
        run["target"] = run["epsilon"] + (self.least_unserved if first else as_good)
        run["barrier"] = 4 * run["per_operation"]
        run["may_shed"] &= best["shed_count"] > 0
        run["may_dispatch"] &= best["units"] > 0 and self.rng.random() < 0.6
        run["per_unit"] = 0.3 * unit

    def schedule(self, aim: Aim, unit: float, rate: float, length: float) -> Records:
        """Each walk draws its own settings, so that no network has to suit one choice."""
        schedule, between = np.zeros(1, SCHEDULE), self.between
        size = aim.focus.size
        plan, moves = schedule[0], int(between(120, 400) * size**0.5)
        episodes = max(2, int(between(5000, 20000) * size * length / moves))
        plan["moves"], plan["episodes"] = moves, episodes
        hot, tolerance, rise = between(0.008, 0.25), between(0.03, 0.5), between(3, 8) / moves
        plan["hot"], plan["cooling"] = hot * unit, (0.006 / hot) ** (1 / moves)
        plan["tolerance"] = tolerance * unit
        plan["tolerance_cooling"] = (0.005 / tolerance) ** (1 / episodes)
        plan["rise"], plan["fall"] = 1 + rise, 1 / (1 + 1.3 * rise)
        plan["first_penalty"], plan["least_penalty"] = (
            rate * between(0.8, 1.6),
            rate * between(0.6, 1.3),
        )
        plan["cost"] = plan["unserved"] = plan["unserved_kva"] = np.inf
        return schedule

    def between(self, low: float, high: float) -> float:
        return low * (high / low) ** self.rng.random()
