"""Up to what feeder current a prepared order holds.

All loads grow together, in steps of 1%, while generators keep their output. The limit is the last
step at which the verifier still accepts the order, without its return.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from math import log
from typing import Any

import numpy as np

from core.codec import decode, encode
from core.errors import FlowError, NoSafeSequenceError
from core.network.feeders import feeders_in
from core.network.model import Floats, Ints
from core.network.state import State
from core.network.topology import trace
from core.outage.judge import judge
from core.outage.outage import Outage
from core.restoration.options import CostOptions
from core.restoration.result import Plan
from core.restoration.studied.folded import FoldedRegion
from core.restoration.studied.region import Region
from core.switching.order.steps import Order
from core.switching.verify import Objection, verify
from core.text import joined, number, tr

GROWTH, MOST_FACTOR = 1.01, 3.0
MOST_STEPS = int(log(MOST_FACTOR) / log(GROWTH))
#: A smaller current is printed with a decimal.
LEAST_WHOLE_A = 20
#: Why the order fails with the loads of a step. It is empty if the order holds.
Test = Callable[[int], str]


@dataclass(frozen=True)
class FeederLimit:
    """Currents at a feeder's head in the normal state, in its highest phase."""

    feeder: str
    studied_a: float
    most_a: float | None  # None if it exports, so that more load means less current
    takes_load: bool  # or else it only gives load to others

    @property
    def printed_a(self) -> float:
        """It is rounded down."""
        most_a = self.most_a or 0
        return int(most_a) if most_a >= LEAST_WHOLE_A else int(10 * most_a) / 10

    @property
    def shown_a(self) -> str:
        return number(self.printed_a, int(self.printed_a < LEAST_WHOLE_A))

    @property
    def shown_studied_a(self) -> str:
        """It is rounded down too, or it could seem to be above the limit."""
        return replace(self, most_a=self.studied_a).shown_a


@dataclass(frozen=True)
class Limit:
    """With no `cause`, nothing gave way up to the greatest factor that was tried."""

    factor: float  # times the loads that were studied
    feeders: tuple[FeederLimit, ...]
    cause: str  # what gives way at the next step

    @property
    def brief(self) -> str:
        known = [each for each in self.feeders if each.most_a is not None]
        parts = (
            tr("{value} A on feeder {id}", id=each.feeder, value=each.shown_a) for each in known
        )
        return joined(parts, ", ") or tr("{share}% of the load", share=self._share)

    @property
    def sentence(self) -> str:
        growth = tr("That is {share}% of the load studied.", share=self._share)
        then = tr("Above it, {cause}.", cause=self.cause) if self.cause else ""
        exporting = [each.feeder for each in self.feeders if each.most_a is None]
        text = tr(
            "The current of {ids} is no guide, as that feeder exports.", ids=joined(exporting, ", ")
        )
        return joined([growth, then or tr("No more was tried."), text if exporting else ""])

    @property
    def _share(self) -> str:
        return number(int(100 * self.factor))

    def to_json(self) -> dict[str, Any]:
        feeders = encode(self.feeders)
        return {"factor": float(self.factor), "feeders": feeders, "cause": self.cause or None}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Limit":
        return decode(cls, data | {"cause": data["cause"] or ""})


def limit_of(region: Region, outage: Outage, plan: Plan, options: CostOptions) -> Limit | None:
    """`outage` is the region's, with the fault. An order that moves no load has no limit.

    The cheap tests come first, and each can only lower what the one before it found. A folded
    network is made for the loads studied, so the whole network has the last word.
    """
    state, order = region.own_state(plan.state), replace(plan.order, return_steps=())
    if outage.only_isolates(state):
        return None
    grown = cache(partial(_grown, outage))
    tests = [partial(_final_state, grown, state), partial(_steps, grown, state, order, options)]
    if isinstance(region, FoldedRegion):
        outage, state, grown = region.whole, plan.state, cache(partial(_grown, region.whole))
        tests.append(partial(_steps, grown, state, order, options))
    top, cause = MOST_STEPS, ""
    for test in tests:
        top, cause = _highest(test, top, cause)
    names, heads = feeders_in(outage.network).name, feeders_in(outage.network).head
    taking, giving = _feeders_moved(outage, state)
    studied_a, most_a = (grown(step).normal_flow.i_a[heads] for step in (0, top))
    rises: Floats = most_a - _grown(outage, top - 1).normal_flow.i_a[heads]
    feeders = tuple(
        FeederLimit(
            names[at],
            float(studied_a[at]),
            float(most_a[at]) if rises[at] > 0 else None,
            at in taking,
        )
        for at in dict.fromkeys(np.r_[taking, giving].tolist())
    )
    return Limit(GROWTH**top, feeders, cause)


def _highest(test: Test, top: int, cause: str) -> tuple[int, str]:
    """Return the highest step up to `top` that holds, and why the next does not. Step 0 holds."""
    low, high, step = 0, top + 1, top
    while high - low > 1:
        if objection := test(step):
            high, cause = step, objection
        else:
            low = step
        # What an earlier test found is most often right, or a step too high.
        step = top - 1 if high == top < MOST_STEPS else (low + high) // 2
    return low, cause


def _final_state(grown: Callable[[int], Outage], state: State, step: int) -> str:
    try:
        return judge(grown(step), state).objection
    except FlowError:
        return tr("the voltage collapses")


def _steps(
    grown: Callable[[int], Outage], state: State, order: Order, options: CostOptions, step: int
) -> str:
    try:
        verify(grown(step), state, order, options)
    except FlowError:
        return tr("the voltage collapses")
    except NoSafeSequenceError as error:
        return error.cause if isinstance(error, Objection) and error.cause else str(error)
    return ""


def _grown(outage: Outage, step: int) -> Outage:
    if not step:
        return outage
    factor = GROWTH**step
    if horizon := outage.horizon:
        demand = replace(horizon.demand, load_factor=horizon.demand.load_factor * factor)
        beside_kva = None if horizon.beside_kva is None else horizon.beside_kva * factor
        horizon = replace(horizon, demand=demand, beside_kva=beside_kva)
    loads = outage.load_kva * factor, outage.block_kva * factor
    return replace(outage, load_kva=loads[0], block_kva=loads[1], horizon=horizon).solved_anew()


def _feeders_moved(outage: Outage, state: State) -> tuple[Ints, Ints]:
    """Return the feeders that take load, and those that the load was on."""
    network, feeders = outage.network, feeders_in(outage.network)
    was_on = feeders.of_buses(trace(network))
    tree = trace(network, state.closed, state.roots(network))
    is_on = feeders.of_buses(tree)
    moved = tree.supplied & (outage.isolation.affected | (was_on != is_on))
    taking, giving = (np.unique(on[moved & (on >= 0)]) for on in (is_on, was_on))
    return taking, giving
