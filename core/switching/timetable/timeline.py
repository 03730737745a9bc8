"""When each step of a path happens, where crews must stand by, and what it costs customers."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from core.network.model import Flags
from core.switching.sequencer.simulator import Position, Simulator


class Timeline:
    """A crew travels before the step that would leave customers waiting for it.

    Once there it is as quick as remote control. Lists are by position in `path`.
    """

    def __init__(self, sim: Simulator, path: list[Position]) -> None:
        self.sim, self.path = sim, path
        options = sim.options
        self.travel_minutes = max(options.manual_minutes - options.remote_minutes, 0)
        #: The devices at which a crew must stand before the step.
        self.crews: list[list[int]] = [[] for _ in path]
        self.minutes = [0.0]
        stood_by: set[int] = set()
        for index, (before, at) in enumerate(pairwise(path), 1):
            for later in self._crew_steps_awaited(index):
                device = path[later].row
                is_there = device in self.crews[index] or (_switches(at) and at.row == device)
                if later not in stood_by and not is_there:
                    self.crews[index].append(device)
                stood_by.add(later)
            trips = len(self.crews[index]) - (index in stood_by)
            takes = at.minute - before.minute + trips * self.travel_minutes
            self.minutes.append(self.minutes[-1] + takes)

    def _crew_steps_awaited(self, index: int) -> list[int]:
        """The later steps by crews, until the load that a step interrupts is back."""
        path, sim = self.path, self.sim
        if path[index].parallel_deg is not None:
            end = index + 1
        else:
            lost = path[index - 1].live & ~path[index].live & sim.wanted & self._occupied
            end = index
            while (lost := lost & ~path[end].live).any():
                end += 1
        remote = sim.network.devices.remote
        later = range(index + 1, end + 1)
        return [at for at in later if _switches(path[at]) and not remote[path[at].row]]

    @cached_property
    def _occupied(self) -> Flags:
        customers = np.nan_to_num(self.sim.network.buses.customers)
        return self.sim.load_kva + self.sim.zones.total(customers) > 0

    @cached_property
    def interrupted(self) -> Flags:
        """The buses that a step switches off, and a later one supplies again."""
        lost = np.zeros_like(self.sim.wanted)
        for before, at in pairwise(self.path):
            lost |= before.live & ~at.live
        return (lost & self.sim.wanted & self._occupied)[self.sim.zones.of_bus]

    @property
    def interrupted_customers(self) -> float:
        return float(np.nan_to_num(self.sim.network.buses.customers) @ self.interrupted)

    @property
    def dark_minutes(self) -> float:
        """Weighted, until the last step."""
        weights = [self.sim.weight[~at.live].sum() for at in self.path[:-1]]
        return float(np.diff(self.minutes) @ weights)

    def longest_parallel_minutes(self) -> float:
        spells = zip(self.path, np.diff(self.minutes).tolist(), strict=False)
        return max((minutes for at, minutes in spells if at.parallel_deg is not None), default=0.0)

    def longest_interruption_minutes(self) -> float:
        since, longest = np.full(self.sim.zones.count, np.inf), 0.0
        for (before, at), minute in zip(pairwise(self.path), self.minutes[1:], strict=True):
            since[before.live & ~at.live & self.sim.wanted & self._occupied] = minute
            longest = max(longest, (minute - since[~before.live]).max(initial=0))
        return longest

    def unsupplied(self, shed: Flags | None = None) -> tuple[float, float]:
        """Energy not supplied (kWh) and customer-minutes, from the first step to the repair.

        A fault's repair time runs from the fault; planned work begins when the switching ends.
        The isolated zone's own load counts, but no bus that was dead already. Shed blocks count
        as energy, but their customers have supply. Over a horizon, `shed` is by row and bus.
        """
        sim, end = self.sim, self.minutes[-1]
        outage, repair = sim.outage, 60 * sim.options.repair_hours
        if outage.planned:
            end += repair
        elif outage.isolation.takes_out:
            end = max(end, repair)
        was_live = outage.isolation.was_live
        if outage.start.forming.any():
            was_live = was_live | sim.live_buses(self.path[0])
        customers = np.nan_to_num(sim.network.buses.customers) * was_live
        loads_kva, blocks_kva, starts = outage.load_kva[None], outage.block_kva[None], np.zeros(1)
        if horizon := outage.horizon:
            loads_kva, blocks_kva = horizon.demand.load_kva, horizon.demand.block_kva
            starts = horizon.period.edges_minutes[:-1]
        energy_kwh = customer_minutes = 0.0
        for at, (first, last) in zip(self.path, pairwise([*self.minutes, end]), strict=True):
            if last > first:
                live, hours = (
                    sim.live_buses(at),
                    np.diff(np.r_[starts, last].clip(first, last)) / 60,
                )
                is_shed = shed if shed is not None and at is self.path[-1] else at.state.shed
                lost_kw = np.maximum(loads_kva.real[:, was_live & ~live], 0).sum(axis=1)
                energy_kwh += hours @ (lost_kw + (blocks_kva.real * is_shed) @ live)
                customer_minutes += customers[~live].sum() * (last - first)
        return float(energy_kwh), float(customer_minutes)


def _switches(at: Position) -> bool:
    return at.action in ("open", "close")
