"""The part of the network that a proof models, and what stands in for the rest."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.errors import FlowError
from core.exact.arcs import COLLAPSE_PU, MARGIN, Region
from core.exact.bounds import MOST_GAIN, least_shunt, negative_part
from core.network.model import Complexes, Flags, Floats, Ints
from core.network.state import State
from core.network.topology import trace
from core.outage.outage import Outage
from core.powerflow.grid import BASE_KVA
from core.powerflow.layout import grid_of
from core.restoration.estimate.estimate import Estimate
from core.restoration.options import CostOptions
from core.restoration.rules import island_units, usable_switches, with_a_path

#: Once no more far buses than this are left, the area takes them all in.
FEW_BUSES = 100


@dataclass(frozen=True, eq=False)
class Area:
    """The buses that a proof models: the affected ones, and some whole healthy feeders.

    These buses are *near*, and those of the other feeders are *far*. The model assumes the best of
    a far feeder: it supplies whatever a tie can carry, at any voltage within limits, and takes
    nothing unless that helps. So a bound on the area holds for the whole network.
    """

    estimate: Estimate  # not folded
    options: CostOptions
    feeder: Ints  # by bus: the first bus of its feeder once the faults are isolated, or -1
    sources: dict[int, float]  # the live ones' buses and voltages
    near: Flags  # by bus, with those sources

    @classmethod
    def affected(cls, estimate: Estimate, options: CostOptions) -> "Area":
        """Return the smallest area, which holds only the affected buses that have a path."""
        outage = estimate.outage
        network, table, live = outage.network, outage.network.sources, outage.start.source_on
        sources = dict(zip(table.bus[live].tolist(), table.v_pu[live].tolist(), strict=True))
        feeder = trace(network, outage.isolated.closed, table.bus[live]).feeder
        near = outage.isolation.affected & with_a_path(outage, options)
        near[table.bus[live]] = True
        return cls(estimate, options, feeder, sources, near)

    @property
    def outage(self) -> Outage:
        return self.estimate.outage

    def grown(self, buses: Ints | list[int]) -> "Area":
        """Return the area with the feeders of these far buses, or with all if few would be left."""
        near = self.near | np.isin(self.feeder, self.feeder[buses])
        left = self.far & ~near
        return replace(self, near=near | (left & (left.sum() <= min(near.sum(), FEW_BUSES))))

    def buses_to_add(self, state: State) -> list[int]:
        """Return one or more far buses, whose feeders best explain why a state breaks a limit."""
        if through_ties := [far for row, far in self.ties.items() if state.closed[row]]:
            return through_ties
        with suppress(FlowError):
            over = np.abs(self.outage.flow(state).source_kva) > self.outage.limits.source_kva
            overloaded = self.outage.network.sources.bus[over]
            if sharing := [far for _, near, far in self.border if near in overloaded]:
                return sharing
        return list(self.ties.values()) or [far for *_, far in self.border]

    @cached_property
    def far(self) -> Flags:
        return self.outage.isolation.healthy & ~self.near

    @cached_property
    def switches(self) -> Flags:
        return usable_switches(self.outage)

    @cached_property
    def solid(self) -> Flags:
        """Mark the branches that are closed and cannot open."""
        return self.outage.isolated.closed & ~self.outage.movable

    @cached_property
    def border(self) -> list[tuple[int, int, int]]:
        """Return each branch that may join the area to a far bus, with its near and far ends."""
        branches = self.outage.network.branches
        found: list[tuple[int, int, int]] = []
        for near, far in (
            (branches.from_bus, branches.to_bus),
            (branches.to_bus, branches.from_bus),
        ):
            rows = np.flatnonzero((self.switches | self.solid) & self.near[near] & self.far[far])
            found += zip(rows.tolist(), near[rows].tolist(), far[rows].tolist(), strict=True)
        return found

    @cached_property
    def ties(self) -> dict[int, int]:
        """Return the border's branches that could bring power in, each with its far end."""
        return {row: far for row, near, far in self.border if near not in self.sources}

    @cached_property
    def region(self) -> Region:
        outage, limits = self.outage, self.outage.limits
        branches = outage.network.branches
        inside = self.near[branches.from_bus] & self.near[branches.to_bus]
        usable = (self.switches | self.solid) & inside
        usable[list(self.ties)] = True
        roots = {bus: (v_pu, v_pu) for bus, v_pu in self.sources.items()}
        roots |= {bus: self._far_voltage(bus) for bus in self.ties.values()}
        island_generators = np.flatnonzero(island_units(outage, self.options)).tolist()
        required = outage.isolation.healthy
        return Region(
            outage.network, limits, roots, required, usable, self.solid, island_generators
        )

    @cached_property
    def block(self) -> Complexes:
        """Return the load that a plan may still shed at each bus, in per unit."""
        outage = self.outage
        cold = np.where(outage.cold_load, outage.cold_factor, 1)
        offered = ~outage.start.shed & self.options.demand_response
        return outage.block_kva * cold * offered / BASE_KVA

    @cached_property
    def load(self) -> Complexes:
        return self.outage.demand_kva(self.outage.start) / BASE_KVA

    @cached_property
    def load_range(self) -> tuple[Complexes, Floats]:
        """Return each bus's least P and Q, and its most |S|, over all shedding and dispatch."""
        generators = self.outage.network.generators
        present = self.outage.start.output_kva / BASE_KVA
        rating = generators.max_kva * generators.dispatchable / BASE_KVA
        most_q = rating * np.sqrt(1 - generators.min_pf**2)
        output = np.maximum(rating, present.real) + 1j * np.maximum(most_q, present.imag)
        least = self.load + negative_part(-self.block)
        most = np.maximum(np.abs(self.load), np.abs(self.load - self.block))
        np.subtract.at(least, generators.bus, output)
        np.add.at(most, generators.bus, np.maximum(rating, np.abs(present)))
        return least, most

    @cached_property
    def outflow_range(self) -> tuple[complex, float]:
        """Return the least P and Q that could leave through one branch, and the most current.

        Every bus counts, since what leaves may come back into the area through another tie.
        """
        outage, limits = self.outage, self.outage.limits
        grid, isolation = grid_of(outage.network), outage.isolation
        (least, most), high_v = self.load_range, limits.v_max_pu**2
        buses, rows = isolation.healthy | isolation.affected, self.switches | self.solid
        y = np.r_[grid.bus_y[buses], (grid.half_y / grid.ratio**2)[rows], grid.half_y[rows]]
        v = np.r_[high_v[buses], high_v[grid.from_bus[rows]], high_v[grid.to_bus[rows]]]
        y, v = np.r_[y, grid.open_y], np.r_[v, np.repeat(high_v, np.diff(grid.first_link))]
        exported = negative_part(least[buses]).sum() + least_shunt(y, v).sum()
        if (grid.z[rows].imag < 0).any():
            exported -= 1e9j
        gain = np.exp(min(np.abs(np.log(grid.ratio[rows])).sum(), np.log(MOST_GAIN)))
        current = (most / np.maximum(limits.v_min_pu, COLLAPSE_PU))[buses].sum()
        return complex(exported), float(gain * (current + (np.abs(y) * np.sqrt(v)).sum()))

    def _far_voltage(self, bus: int) -> tuple[float, float]:
        limits = self.outage.limits
        return limits.v_min_pu[bus] * (1 - MARGIN), limits.v_max_pu[bus] * (1 + MARGIN)
