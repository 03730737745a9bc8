"""The limits that switching does not decide, and the warnings that take their place.

A distribution transformer and the low voltage below it, the *services*, are built for the whole
medium-voltage band, so they set no limit unless a plan works a device among them. Nor does a spur
that was overloaded before, since it carries the same customers in every plan.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.network.model import Flags, Floats, Network
from core.network.services import low_voltage_buses, low_voltage_networks, spurs
from core.network.state import State
from core.network.topology import trace
from core.powerflow.limits import SLACK, Limits, Violation
from core.powerflow.result import Flow
from core.text import joined, mark, number, tr, wording

#: The band of a bus that sets no limit. It is finite for the sake of the proof's model.
ANY_PU = 0.0, 3.0
#: A load of constant power makes a low voltage fall about this much faster than the one above it.
DROP_GAIN = 1.2
_WITH_CUSTOMERS = mark(
    "Customers on transformers, low voltage or spurs that this plan takes beyond a limit, or "
    "further beyond it: {customers}. At worst, {worst}."
)
_WITHOUT_CUSTOMERS = mark(
    "Limits of transformers, low voltage or spurs that this plan passes, or passes further: "
    "{count}. At worst, {worst}."
)
_NO_LIMITS = Limits(*map(np.array, (*ANY_PU, np.inf, np.inf, np.inf)))


def without_services(limits: Limits, network: Network, buses: Flags) -> Limits:
    """Return limits in which these low-voltage buses, and the branches at them, set none."""
    return with_services(limits, network, buses, _NO_LIMITS)


def with_services(limits: Limits, network: Network, buses: Flags, given: Limits) -> Limits:
    """Return limits that are as `given` at these low-voltage buses and on the branches at them."""
    if not buses.any():
        return limits
    branches = buses[network.branches.from_bus] | buses[network.branches.to_bus]
    rows = dict.fromkeys(("v_min_pu", "v_max_pu", "reach"), buses)
    rows |= {"max_a": branches, "pickup_a": branches, "breaking_a": buses[network.device_buses]}
    columns: dict[str, Any] = {
        name: _where(marked, getattr(given, name), getattr(limits, name))
        for name, marked in rows.items()
    }
    return replace(limits, **columns)


def without_overloaded_spurs(limits: Limits, network: Network, state: State, i_a: Floats) -> Limits:
    """Return limits without each rating and pickup that a spur passes with these currents.

    `i_a` is by branch, and may be by hour too. A spur beyond its rating alone keeps its pickup.
    """
    found: dict[str, Any] = {}
    for name in ("max_a", "pickup_a"):
        limit = getattr(limits, name)
        if (over := np.transpose(limit) * (1 + SLACK) < i_a.T).any():
            found[name] = np.where(over & spurs(network, state), np.inf, np.transpose(limit)).T
    return replace(limits, **found)


def guiding(limits: Limits, network: Network, flows: Iterable[Flow]) -> Limits:
    """Return low-voltage limits, widened by the most that switching above could do to `flows`.

    A search cannot make a limit depend on its plan. With these limits it refuses a low-voltage tie
    that overloads a transformer, but accepts every plan that leaves low voltage alone.
    """
    label, kv = low_voltage_networks(network), network.buses.kv
    start, end = network.branches.from_bus, network.branches.to_bus
    upper = np.where(kv[start] > kv[end], start, end)[kv[start] != kv[end]]
    lower = np.where(kv[start] > kv[end], end, start)[kv[start] != kv[end]]
    least_pu = limits.v_min_pu.reshape(len(kv), -1).min(axis=1)[upper]
    most_pu = limits.v_max_pu.reshape(len(kv), -1).max(axis=1)[upper]
    for flow in flows:
        fall_pu, rise_pu = np.zeros((2, len(kv)))
        np.fmax.at(fall_pu, label[lower], flow.v_pu[upper] - least_pu)
        np.fmax.at(rise_pu, label[lower], most_pu - flow.v_pu[upper])
        low_pu = np.maximum(flow.v_pu - DROP_GAIN * fall_pu[label], 0.1)
        growth = flow.v_pu / low_pu
        i_a = flow.i_a * np.fmax(growth[start], growth[end])
        limits = replace(
            limits,
            v_min_pu=np.fmin(limits.v_min_pu.T, low_pu).T,
            v_max_pu=np.fmax(limits.v_max_pu.T, flow.v_pu + DROP_GAIN * rise_pu[label]).T,
            max_a=np.fmax(limits.max_a.T, i_a).T,
            pickup_a=np.fmax(np.transpose(limits.pickup_a), i_a).T,
        )
    return limits


@dataclass(frozen=True)
class ServiceWarnings:
    """What a plan takes beyond a limit, or further beyond it, where that is no reason to refuse."""

    found: tuple[Violation, ...] = ()  # the worst first, each against its rated limit
    customers: tuple[float, ...] = ()  # of each: those at its bus, or fed through its branch
    all_customers: float = 0.0  # with nobody counted twice

    def to_json(self) -> list[dict[str, Any]]:
        pairs = zip(self.found, self.customers, strict=True)
        return [each.to_json() | {"customers": round(count)} for each, count in pairs]

    def sentences(self) -> list[str]:
        """Return an order's warning, which names the worst voltage and the worst of the rest."""
        if not self.found:
            return []
        worst = {each.kind in ("v_min", "v_max"): each for each in self.found[::-1]}
        text = _WITH_CUSTOMERS if self.all_customers else _WITHOUT_CUSTOMERS
        counts = {"count": number(len(self.found)), "customers": number(self.all_customers)}
        return [tr(text, worst=joined(map(str, worst.values()), "; "), **counts)]

    def in_place_of_others(self, warnings: Iterable[str]) -> tuple[str, ...]:
        """Return an order's warnings, with these in place of any that it had of its services."""
        own = _WITH_CUSTOMERS, _WITHOUT_CUSTOMERS
        return (*(each for each in warnings if wording(each) not in own), *self.sentences())


def worsened(
    network: Network, flow: Flow, rated: Limits, before: Limits, held: Limits
) -> list[Violation]:
    """Return what a flow breaks further than the limits `before` allow, where `held` sets none."""
    worse = {(each.kind, each.element) for each in before.violations(network, flow)}
    return [
        each
        for each in (rated.violations(network, flow) if worse else ())
        if (each.kind, each.element) in worse and _is_waived(held, network, each)
    ]


def counted(network: Network, state: State, violations: Iterable[Violation]) -> ServiceWarnings:
    """Return the worst violation at each element, with the customers whom it concerns."""
    worst: dict[tuple[str, str], Violation] = {}
    for each in sorted(violations, key=lambda each: -each.severity):
        worst.setdefault((each.kind, each.element), each)
    if not (found := list(worst.values())):
        return ServiceWarnings()
    tree = trace(network, state.closed, state.roots(network))
    customers = np.nan_to_num(network.buses.customers)[tree.order]
    spans = np.zeros((2, len(found)), np.int64)  # of the tree's order
    for at, each in enumerate(found):
        if each.kind in ("max_a", "pickup"):
            row = each.branch(network)
            ends = network.branches.from_bus[row], network.branches.to_bus[row]
            bus = max(ends, key=lambda end: tree.position[end])
            spans[:, at] = tree.position[bus], tree.position[bus] + tree.size[bus]
        elif each.kind != "breaking":
            spans[:, at] = tree.position[network.buses.index[each.element]] + np.arange(2)
    first, last = spans.clip(0)
    total, size = np.r_[0, np.cumsum(customers)], len(customers) + 1
    depth = np.cumsum(np.bincount(first, minlength=size) - np.bincount(last, minlength=size))
    counts = tuple((total[last] - total[first]).tolist())
    return ServiceWarnings(tuple(found), counts, float(customers[depth[:-1] > 0].sum()))


def apart_from_services(
    network: Network, violations: Iterable[Violation]
) -> tuple[list[Violation], list[Violation]]:
    """Return the violations above the distribution transformers, and then the others."""
    low, branches = low_voltage_buses(network), network.branches
    is_low = low[branches.from_bus] | low[branches.to_bus]
    found: tuple[list[Violation], list[Violation]] = [], []
    for each in violations:
        if each.kind in ("max_a", "pickup"):
            is_service = is_low[each.branch(network)]
        else:
            is_service = each.kind in ("v_min", "v_max") and low[network.buses.index[each.element]]
        found[bool(is_service)].append(each)
    return found


def _is_waived(limits: Limits, network: Network, broken: Violation) -> bool:
    def at(column: Floats | float, row: int) -> Floats:
        return np.asarray(np.asarray(column)[row] if np.ndim(column) else column)

    if broken.kind in ("v_min", "v_max", "reach"):
        return bool((at(limits.v_max_pu, network.buses.index[broken.element]) >= ANY_PU[1]).all())
    if broken.kind in ("max_a", "pickup"):
        column = limits.max_a if broken.kind == "max_a" else limits.pickup_a
        return bool(np.isinf(at(column, broken.branch(network))).all())
    if broken.kind == "breaking":
        return bool(np.isinf(at(limits.breaking_a, network.devices.index[broken.element])))
    return False


def _where(marked: Flags, one: Floats | float, other: Floats | float) -> Floats:
    """Return `np.where` by element, for limits that may have a second axis by phase or by hour."""
    return np.ascontiguousarray(np.where(marked, np.transpose(one), np.transpose(other)).T)
