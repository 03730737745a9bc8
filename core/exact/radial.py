"""The constraints that keep a model radial: the arcs in use form trees with one root each."""

import numpy as np
from pyscipopt import Expr, Variable, quicksum

from core.exact.arcs import ISLANDS, Arc, Region
from core.exact.solver import Solver
from core.network.model import Flags


class RadialConstraints:
    """Adds the choice of a topology to a solver's model.

    `used` has a yes-or-no variable for each arc, and `supplied` has one for each bus.
    """

    def __init__(self, solver: Solver, region: Region) -> None:
        self.solver, self.region = solver, region
        self.supplied = {bus: solver.decision(fixed=True) for bus in (ISLANDS, *region.roots)}
        for bus in region.buses:
            self.supplied[bus] = solver.decision(fixed=bool(region.required[bus]))
        self.used: dict[Arc, Variable] = {
            arc: self.supplied[arc.head] if arc.bridge else solver.decision() for arc in region.arcs
        }
        for bus in region.buses:
            if not region.into[bus][0].bridge:
                feeds = quicksum(self.used[arc] for arc in region.into[bus])
                solver.require("one feed for each supplied bus", feeds == self.supplied[bus])
        for edge, (arc, *_) in region.along.items():
            live = self.live(edge)
            for bus in (arc.tail,) if arc.bridge else (arc.tail, arc.head):
                if edge >= 0 and region.solid[edge]:
                    solver.require("no switch to open", live == self.supplied[bus])
                else:
                    solver.require("a live branch has live ends", live <= self.supplied[bus])

    def live(self, edge: int) -> Expr:
        """Return an expression that is 1 if the branch is closed and supplied, and otherwise 0."""
        return quicksum(self.used[arc] for arc in self.region.along.get(edge, ()))

    def arcs_in_use(self) -> list[Arc]:
        chosen = self.solver.chosen(self.used.values())
        return [arc for arc, yes in zip(self.used, chosen, strict=True) if yes]

    def live_branches(self, arcs: list[Arc]) -> Flags:
        live = np.zeros(len(self.region.usable), bool)
        live[[arc.edge for arc in arcs if arc.edge >= 0]] = True
        return live

    def fed_buses(self, arcs: list[Arc]) -> Flags:
        fed = np.zeros(len(self.region.required), bool)
        fed[[arc.head for arc in arcs]] = True
        return fed

    def cut_rings(self, arcs: list[Arc]) -> bool:
        """Forbid each ring of buses that feed one another, and return whether there was one.

        A ring that has no load meets the other constraints although no root feeds it.
        """
        parent = {arc.head: arc.tail for arc in arcs}
        visitor: dict[int, int] = {}
        found = False
        for start in parent:
            bus, path = start, []
            while bus in parent and bus not in visitor:
                visitor[bus] = start
                path.append(bus)
                bus = parent[bus]
            if visitor.get(bus) == start:
                ring, found = set(path[path.index(bus) :]), True
                entries = (a for head in ring for a in self.region.into[head] if a.tail not in ring)
                fed = quicksum(self.used[arc] for arc in entries)
                self.solver.require("a ring is fed from outside", fed >= self.supplied[bus])
        return found
