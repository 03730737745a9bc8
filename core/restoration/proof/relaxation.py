"""The restoration model over an area, for the solver."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from pyscipopt import Expr, Variable, quicksum

from core.exact.arcs import Arc
from core.exact.branch_flow import BranchFlow, Demand, Power, times, total
from core.exact.radial import RadialConstraints
from core.exact.solver import Solver
from core.network.model import Flags
from core.network.state import State
from core.network.topology import trace
from core.powerflow.grid import BASE_KVA
from core.powerflow.layout import grid_of
from core.powerflow.result import Flow
from core.restoration.proof.area import Area
from core.restoration.rules import shed_costs, unserved_costs
from core.switching.order.replay import supplied

#: The share of an arc's scale by which its squared current may fall short before it is cut.
_CONE_TOLERANCE = 0.01


@dataclass(frozen=True)
class _Unit:
    """A generator's variables. It `keeps` its present output, or else gives `p` and `q`.

    Those two are shares of its rating, and are None if it cannot be dispatched.
    """

    keeps: Any
    p: Variable | None = None
    q: Variable | None = None


class Relaxation:
    """Adds an area's switching, shedding, dispatch and power flow to a solver's model.

    Its `cost` leaves out what no plan can change: the load that has no path, and the isolation.
    """

    def __init__(self, solver: Solver, area: Area) -> None:
        self.solver, self.area, self.outage = solver, area, area.outage
        self.region = region = area.region
        self.radial = RadialConstraints(solver, region)
        self.supplied = supplied = self.radial.supplied
        self._power = {bus: times(area.load[bus], supplied[bus]) for bus in self._own_buses()}
        self._least, self._most = area.load_range[0].copy(), area.load_range[1].copy()
        self._choices: list[Variable] = []
        self.shed = {bus: self._block(bus) for bus in self._power if area.block[bus]}
        sites = self.outage.network.generators.bus.tolist()
        self.units = {
            row: self._unit(row, bus) for row, bus in enumerate(sites) if bus in self._power
        }
        for row, bus, _ in area.border:
            self._allow_outflow(row, bus)
        demand = Demand(self._power, self._least, self._most)
        self.flow = BranchFlow(self.radial, demand, lambda *_: _CONE_TOLERANCE)
        self.flow.cut_capacities()
        self._keep_islands_apart()
        self.cost = self._cost(self._operations())

    @property
    def decisions(self) -> list[Variable]:
        """Return the variables that together fix the topology, the shedding and so the cost."""
        return [*self.radial.used.values(), *self._choices]

    @property
    def dispatches(self) -> bool:
        return any(unit.p is not None for unit in self.units.values())

    def state(self, arcs: list[Arc]) -> State:
        """Return the solver's present point as a state, with the far feeders left as they are."""
        solver, isolated, branches = (
            self.solver,
            self.outage.isolated,
            self.region.network.branches,
        )
        fed = self.radial.fed_buses(arcs)
        touched = fed[branches.from_bus] | fed[branches.to_bus]
        decided = (self.area.switches | self._to_dead_buses) & touched
        closed = np.where(decided, self.radial.live_branches(arcs), isolated.closed)
        shed, output = isolated.shed.copy(), isolated.output_kva.copy()
        shed[list(self.shed)] = solver.chosen(self.shed.values())
        forming = np.zeros(len(output), bool)
        forming[[~arc.edge for arc in arcs if arc.edge < 0]] = True
        generators = self.region.network.generators
        for row, unit in self.units.items():
            runs = fed[generators.bus[row]] or generators.bus[row] in self.area.sources
            if runs and not forming[row] and not solver.chosen([unit.keeps])[0]:
                share = 0 if unit.p is None else complex(*solver.values([unit.p, unit.q]))
                output[row] = share * generators.max_kva[row]
        return replace(isolated, closed=closed, shed=shed, output_kva=output, forming=forming)

    def seed(self, state: State, flow: Flow) -> None:
        """Add tangents at a valid state's power flow, so that the search starts with them."""
        network = self.region.network
        feeds = trace(network, state.closed, state.roots(network)).parent_branch
        self.flow.add_tangents(
            [arc for arc in self.region.arcs if feeds[arc.head] == arc.edge], flow
        )

    def _own_buses(self) -> list[int]:
        return [*self.area.sources, *self.region.buses]

    def _draw(self, bus: int, power: Power) -> None:
        self._power[bus] = total(self._power[bus], power)

    def _choice(self) -> Variable:
        self._choices.append(self.solver.decision())
        return self._choices[-1]

    def _block(self, bus: int) -> Variable:
        shed = self._choice()
        self.solver.require("only a supplied bus sheds", shed <= self.supplied[bus])
        self._draw(bus, times(-self.area.block[bus], shed))
        return shed

    def _unit(self, row: int, bus: int) -> _Unit:
        solver, generators = self.solver, self.region.network.generators
        present = self.outage.start.output_kva[row] / BASE_KVA
        rating = float(generators.max_kva[row] * generators.dispatchable[row] / BASE_KVA)
        cos = float(generators.min_pf[row])
        sin = float(np.sqrt(1 - cos**2))
        in_range = rating > 0 and generators.can_give(row, present * BASE_KVA)
        running = self.supplied[bus] - self.radial.live(~row)
        keeps = solver.variable(0, 0) if in_range else self._choice()
        may_change = (
            in_range or rating > 0 or (self._loses_supply[bus] and not generators.automatic[row])
        )
        solver.require("generator state", keeps <= running if may_change else keeps == running)
        self._draw(bus, times(-present, keeps))
        if not rating:
            return _Unit(keeps)
        p, q, free = solver.variable(0, 1), solver.variable(-1, 1), solver.variable(0, 1)
        solver.require("generator state", free == running - keeps, p <= free)
        solver.require("power factor", *(side * cos * q <= sin * p for side in (1, -1)))
        solver.require("reactive output", *(side * q <= sin * free for side in (1, -1)))
        for share, low, high in (
            (p, generators.min_kw[row], generators.max_kw[row]),
            (q, generators.min_kvar[row], generators.max_kvar[row]),
        ):  # The range is widened to take in a unit that is stopped.
            low, high = np.clip(np.array([low, high]) / BASE_KVA / rating, (-1, 0), (0, 1)).tolist()
            solver.require("own limits", share >= low * free, share <= high * free)
        solver.cone(p, q, free, solver.variable(1, 1), 1e-4)
        self._draw(bus, (-rating * p, -rating * q))
        return _Unit(keeps, p, q)

    def _allow_outflow(self, row: int, bus: int) -> None:
        """Let power leave a bus for far buses, through a branch of the border."""
        grid, limits = grid_of(self.region.network), self.outage.limits
        least, most_i = self.area.outflow_range
        rated_i = limits.max_a[row] / grid.base_a[row] * max(1, grid.ratio[row])
        most = float(min(most_i, rated_i) * limits.v_max_pu[bus] * 1.001)
        # The model takes the branch for open, and so may have to undo its charging.
        charging = sum(abs(y) for edge, y in self.region.open_ended.get(bus, ()) if edge == row)
        most += (undone := float(charging * limits.v_max_pu[bus] ** 2 * 1.001))
        floors = max(least.real - undone, -most), max(least.imag - undone, -most)
        parts = tuple(self.solver.variable(floor, most) for floor in floors)
        free = self.supplied[bus] - self.radial.live(row)
        for part, floor in zip(parts, floors, strict=True):
            self.solver.require(
                "out through an idle tie", part >= floor * free, part <= most * free
            )
        self._draw(bus, parts)
        self._least[bus] += complex(*floors)
        self._most[bus] += most

    def _keep_islands_apart(self) -> None:
        """Require that no healthy bus is fed from an island."""
        if not self.region.island_generators:
            return
        solver, required = self.solver, self.region.required
        on_island = {bus: solver.variable(0, float(not required[bus])) for bus in self.region.buses}
        for arc, used in self.radial.used.items():
            if arc.edge < 0:
                solver.require("island", on_island[arc.head] >= used)
            elif not required[arc.tail]:
                solver.require("island", on_island[arc.head] >= on_island[arc.tail] + used - 1)

    def _operations(self) -> Expr:
        """Return the count of operations after isolating. A switch between dark buses stays put."""
        solver, branches, supplied = self.solver, self.region.network.branches, self.supplied
        closed, required = self.outage.isolated.closed, self.region.required
        moves, counts = [], self.area.estimate.operations.tolist()
        for row in np.flatnonzero(self.region.usable | self._to_dead_buses).tolist():
            live = self.radial.live(row)
            ends = [
                bus for bus in (branches.from_bus[row], branches.to_bus[row]) if bus in supplied
            ]
            if not closed[row]:
                moves.append(counts[row] * live)
            elif not self.outage.movable[row]:
                if self._to_dead_buses[row]:
                    solver.require("dead buses stay dead", *(supplied[bus] == 0 for bus in ends))
            elif required[ends].any():
                moves.append(counts[row] * (1 - live))
            else:
                moves.append(counts[row] * (opened := solver.variable(0, 1)))
                solver.require("opened", *(opened >= supplied[bus] - live for bus in ends))
        return quicksum(moves)

    def _cost(self, operations: Expr) -> Expr:
        outage, options = self.outage, self.area.options
        if options.max_operations is not None:
            most = max(options.max_operations - self.area.estimate.isolating, 0)
            self.solver.require("most operations", operations <= most)
        value, price = unserved_costs(outage, options), shed_costs(outage, options)
        affected = np.flatnonzero(self.area.near & outage.isolation.affected).tolist()
        return (
            quicksum(float(value[bus]) * (1 - self.supplied.get(bus, 0)) for bus in affected)
            + quicksum(float(price[bus]) * shed for bus, shed in self.shed.items())
            + options.switch_cost * operations
        )

    @cached_property
    def _to_dead_buses(self) -> Flags:
        """Mark the closed branches from an affected bus to one that was dead before the faults."""
        branches, affected = self.region.network.branches, self.outage.isolation.affected
        return self.outage.isolated.closed & (
            affected[branches.from_bus] != affected[branches.to_bus]
        )

    @cached_property
    def _loses_supply(self) -> Flags:
        real = self.area.estimate.real
        return real.isolation.affected | ~supplied(real.network, real.made_dead)
