"""The branch-flow equations of one load level, with the current relaxed to a cone.

Every quantity of an arc is zero while the arc is unused, its voltages too, so that no equation
needs a big constant and an arc that is half used pays double for its flow.

An arc is an ideal transformer of gain g, then a pi section. It carries P, Q, the squared current l,
and its own copies u and w of the squared voltages at its tail and head:

    w = g^2 u - 2 (r P + x Q) + (r^2 + x^2) l,        P^2 + Q^2 <= g^2 u l

A *feed* of a bus is an arc into it. A feed in use carries that bus's whole load, and all the power
that leaves the bus where no other feed could supply it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyscipopt import Expr, Variable, quicksum

from core.exact.arcs import ISLANDS, MARGIN, Arc
from core.exact.bounds import capacities, find_ranges, negative_part
from core.exact.radial import RadialConstraints
from core.network.model import Complexes, Floats
from core.powerflow.grid import BASE_KVA
from core.powerflow.layout import grid_of
from core.powerflow.result import Flow

Power = tuple[Any, Any]  # P and Q, as expressions


def times(power: complex, factor: Any) -> Power:
    return float(power.real) * factor, float(power.imag) * factor


def total(*powers: Power) -> Power:
    return quicksum(power[0] for power in powers), quicksum(power[1] for power in powers)


@dataclass(frozen=True, eq=False)
class Demand:
    """What each bus draws, in per unit, and the range of that while the bus is supplied."""

    power: dict[int, Power]
    least: Complexes  # P and Q
    most: Floats  # |S|


@dataclass(frozen=True, eq=False)
class ArcFlow:
    """The variables of one arc. Voltages and the current are squared.

    The cone's own variables are in units of `scale`.
    """

    scale: float
    cone: int | None
    sent: Power  # into the series impedance
    received: Power  # out of it
    current: Expr
    tail_v: Variable
    head_v: Expr
    taken: Power  # from the tail, with charging
    delivered: Power  # to the head


class BranchFlow:
    """Adds the power flow and its limits to a solver's model.

    `tolerance(arc, scale)` is the error that is allowed in an arc's squared current, over scale².
    """

    def __init__(
        self, radial: RadialConstraints, demand: Demand, tolerance: Callable[[Arc, float], float]
    ) -> None:
        self.radial, self.solver, self.region = radial, radial.solver, radial.region
        self.demand, self._tolerance = demand, tolerance
        self.ranges = find_ranges(self.region, demand.least, demand.most)
        self._bus_y = grid_of(self.region.network).bus_y
        heads = [arc for bus in self.region.roots for arc in self.region.out_of[bus]]
        self._feeder_load = float(demand.most[self.region.buses].sum()) / max(1, len(heads))
        self.v = {bus: self._voltage(bus) for bus in radial.supplied}
        self.arcs = {arc: self._arc_flow(arc) for arc in self.region.arcs}
        for arc in self.region.arcs:
            self._limit_arc(arc)
        for arcs in self.region.along.values():
            self._share_voltage(arcs)
        for bus in self.region.buses:
            self._balance(bus)
        self._limit_roots()

    def loss(self) -> Expr:
        return quicksum(
            arc.z.real * flow.current + arc.half_y.real * (arc.gain**2 * flow.tail_v + flow.head_v)
            for arc, flow in self.arcs.items()
        ) + quicksum(p for bus in self.v for p, _ in self._open_ended_power(bus))

    def add_tangents(self, arcs: list[Arc], solved: Flow) -> None:
        """Add a tangent to the cone of each of these arcs, at a power flow that uses them."""
        for arc in arcs:
            if (cone := self.arcs[arc].cone) is not None and arc.tail != ISLANDS:
                head_v = solved.v_pu[arc.head] ** 2
                received = solved.inflow_kva[arc.head] / BASE_KVA
                sent = received + arc.z * abs(received) ** 2 / head_v
                self.solver.tangent(cone, sent / self.arcs[arc].scale / solved.v_pu[arc.tail] ** 2)

    def add_typical_tangents(self) -> None:
        """Add tangents at a light and a middling flow, so that no arc of a loop starts lossless."""
        direction = self._direction()
        for arc, flow in self.arcs.items():
            if flow.cone is not None and not arc.bridge:
                self.solver.tangent(flow.cone, 0.08 * direction)
                self.solver.tangent(flow.cone, 0.3 * direction)

    def cut_capacities(self) -> None:
        """Limit each arc to what the ratings on the way to it leave, at the load's power factor."""
        direction = self._direction()
        for arc, most in capacities(self.region, self.ranges, direction).items():
            (p, q), unit = self.arcs[arc].sent, 1 / self.arcs[arc].scale
            spare = most * self.radial.used[arc] - direction.real * p - direction.imag * q
            self.solver.require("capacity on the way", unit * spare >= 0)

    def limit_apparent(self, power: Power, most: float) -> None:
        """Require that |S| <= most."""
        solver, scale = self.solver, most or 1.0
        p, q = solver.variable(-1, 1), solver.variable(-1, 1)
        size = solver.variable(most / scale, most / scale)
        solver.require("apparent power", power[0] * (1 / scale) == p, power[1] * (1 / scale) == q)
        solver.cone(p, q, size, solver.variable(1, 1), 1e-4)

    def _direction(self) -> complex:
        """Return the total load's direction in the P-Q plane, kept within the first quadrant."""
        load = self.demand.least[self.region.buses]
        return complex(np.exp(1j * np.angle((load - negative_part(load)).sum())))

    def _voltage(self, bus: int) -> Variable:
        low, high = self.ranges.low_v[bus], self.ranges.high_v[bus]
        return self.solver.variable(low if self.region.is_root(bus) else 0, high)

    def _arc_flow(self, arc: Arc) -> ArcFlow:
        solver, most_i = self.solver, self.ranges.most_i[arc]
        scale = max(min(most_i, self._feeder_load), 1e-5)
        p, q, squared = solver.variable(None), solver.variable(None), solver.variable()
        tail_v = self.v[arc.tail] if arc.always_used else solver.variable()
        cone = None
        if arc.z or arc.max_i < np.inf:
            cone = solver.cone(p, q, squared, tail_v, self._tolerance(arc, scale))
        sent, current = (scale * p, scale * q), (scale / arc.gain) ** 2 * squared
        received = total(sent, times(-arc.z, current))
        near_v = arc.gain**2 * tail_v
        drop = 2 * (arc.z.real * sent[0] + arc.z.imag * sent[1]) - abs(arc.z) ** 2 * current
        head_v = near_v - drop
        taken, delivered = sent, received
        if shunt := arc.half_y.conjugate():
            taken = total(sent, times(shunt, near_v))
            delivered = total(received, times(-shunt, head_v))
        return ArcFlow(scale, cone, sent, received, current, tail_v, head_v, taken, delivered)

    def _limit_arc(self, arc: Arc) -> None:
        require, ranges, flow = self.solver.require, self.ranges, self.arcs[arc]
        used, unit = self.radial.used[arc], 1 / flow.scale
        most_i = ranges.most_i[arc]
        most = most_i * arc.gain * np.sqrt(ranges.high_v[arc.tail])
        least = ranges.least[arc]
        require("current of a used arc", unit**2 * flow.current <= (unit * most_i) ** 2 * used)
        for sent, floor in zip(flow.sent, (least.real, least.imag), strict=True):
            require(
                "flow of a used arc",
                unit * sent <= unit * most * used,
                unit * sent >= unit * max(floor, -most) * used,
                lazy=True,
            )
        require("lowest voltage", flow.head_v >= ranges.low_v[arc.head] * used)
        if not arc.always_used:
            require(
                "voltages of a used arc",
                flow.tail_v <= ranges.high_v[arc.tail] * used,
                flow.tail_v >= ranges.low_v[arc.tail] * used,
                flow.head_v <= ranges.high_v[arc.head] * used,
            )
        if arc.half_y and arc.max_i < np.inf:
            # |I ± yV|² = |I|² + |y|² |V|² ± 2 Re(y S), at each end.
            y = arc.half_y
            ends = ((2, flow.sent, arc.gain**2 * flow.tail_v), (-2, flow.received, flow.head_v))
            for sign, (p, q), v in ends:
                squared = flow.current + abs(y) ** 2 * v + sign * (y.real * p - y.imag * q)
                require("rating", squared * arc.max_i**-2 <= used)

    def _share_voltage(self, arcs: list[Arc]) -> None:
        """Tie the arcs' own copies of a voltage to the bus's, for as long as the branch is live."""
        for arc in arcs:
            if arc.always_used:
                continue
            back = quicksum(self.arcs[other].head_v for other in arcs if other is not arc)
            rest = self.v[arc.tail] - self.arcs[arc].tail_v - back
            idle = self.radial.supplied[arc.tail] - self.radial.live(arc.edge)
            self.solver.require(
                "one voltage at each bus",
                rest >= self.ranges.low_v[arc.tail] * idle,
                rest <= self.ranges.high_v[arc.tail] * idle,
            )

    def _drawn(self, bus: int) -> Power:
        """Return the power that the bus and all that it feeds draw."""
        onward = (self.arcs[arc].taken for arc in self.region.out_of[bus])
        shunt = times(self._bus_y[bus].conjugate(), self.v[bus])
        return total(self.demand.power[bus], shunt, *onward, *self._open_ended_power(bus))

    def _open_ended_power(self, bus: int) -> Iterator[Power]:
        """Yield what each branch draws from the bus while only its other end is open."""
        for edge, y in self.region.open_ended.get(bus, ()):
            closed_v = quicksum(
                self.arcs[arc].tail_v if arc.tail == bus else self.arcs[arc].head_v
                for arc in self.region.along.get(edge, ())
            )
            yield times(y.conjugate(), self.v[bus] - closed_v)

    def _balance(self, bus: int) -> None:
        require, feeds = self.solver.require, self.region.into[bus]
        flows = [self.arcs[arc] for arc in feeds]
        unit = 1 / max(flow.scale for flow in flows)
        require("voltage drop", self.v[bus] == quicksum(flow.head_v for flow in flows))
        arriving = total(*(flow.delivered for flow in flows))
        for supplied, drawn in zip(arriving, self._drawn(bus), strict=True):
            require("power balance", unit * (supplied - drawn) == 0)
        if len(feeds) > 1:
            for arc in feeds:
                self._balance_by_feed(arc, unit)

    def _balance_by_feed(self, feed: Arc, unit: float) -> None:
        """Require a feed to carry its head's load, and all that no other feed could supply."""
        region, ranges = self.region, self.ranges
        floor, onward = complex(ranges.least_drawn[feed.head]), []
        for arc in region.out_of[feed.head]:
            if arc.bridge or arc.edge == feed.edge:
                continue
            if all(other.edge in (feed.edge, arc.edge) for other in region.into[feed.head]):
                onward.append(self.arcs[arc].sent)
            else:
                floor += complex(negative_part(ranges.least[arc]))
        needed = total(times(floor, self.radial.used[feed]), *onward)
        for supplied, drawn, part in zip(
            self.arcs[feed].received, needed, (floor.real, floor.imag), strict=True
        ):
            if part * unit > -1e3:
                self.solver.require("balance by feed", unit * (supplied - drawn) >= 0)

    def _limit_roots(self) -> None:
        region, limits = self.region, self.region.limits
        for bus, most_kva in zip(region.network.sources.bus, limits.source_kva, strict=True):
            if bus not in region.roots:
                continue
            low, high = limits.v_min_pu[bus] * (1 - MARGIN), limits.v_max_pu[bus] * (1 + MARGIN)
            self.solver.require("source voltage", self.v[bus] >= low**2, self.v[bus] <= high**2)
            if most_kva < np.inf:
                self.limit_apparent(self._drawn(bus), most_kva / BASE_KVA * (1 + MARGIN))
        for arc in region.out_of[ISLANDS]:
            most = limits.island_kva[~arc.edge] / BASE_KVA * (1 + MARGIN)
            self.limit_apparent(self.arcs[arc].sent, most)
            self.solver.require(
                "an island's generator absorbs nothing", self.arcs[arc].sent[0] >= 0
            )
