"""What each branch can carry, today and with a larger conductor, and what that would cost."""

import math
from collections import Counter

import numpy as np

from core.network.model import Flags, Floats, Ints, Network
from core.network.services import low_voltage_buses
from core.network.topology import trace
from core.reinforcement.options import ReinforcementOptions
from core.reinforcement.trees import along_paths
from core.variants.changes import Reconductor
from core.variants.conductors import Conductor, catalogue_of, line_figures
from core.variants.geometry import geometry_of

HIGHEST_MEDIUM_KV = 52.0
#: A conductor is in common use if it makes up this share of the lines at its voltage.
COMMON_SHARE = 0.02
#: A line whose rating the common conductor does not multiply by this gets that of the trunks, if
#: so many spans have one.
WORTHY_STEP, FEWEST_SPANS = 1.25, 5
#: A conductor is worth stringing if it carries this many times the current, or has this share of
#: the voltage drop.
MORE_CURRENT, LESS_DROP = 1.05, 0.85
#: The direction of a load current at a power factor of 0.92.
LOAD_PHASOR = complex(0.92, -0.39)


def size_of(conductor: Conductor) -> tuple[float, float]:
    """Return a key that sorts the smallest first. One with no rating goes by its resistance."""
    return conductor.max_a if math.isfinite(conductor.max_a) else 0.0, -conductor.z_ohm.real


def drop_pu_per_kva(z_ohm: np.ndarray, kv: Floats, phases: Ints) -> Floats:
    return np.asarray((z_ohm * LOAD_PHASOR).real.clip(0) / (1000 * kv**2) * 3 / phases)


class Lines:
    """Arrays are by branch. A *weak* line is one that a larger conductor would improve."""

    def __init__(self, network: Network, options: ReinforcementOptions) -> None:
        self.network, self.geometry, self.tree = network, geometry_of(network), trace(network)
        self.catalogue = catalogue_of(network)
        self.chosen = self.catalogue.named(options.conductor) if options.conductor else None
        branches, geometry, figures = network.branches, self.geometry, line_figures(network)
        #: By bus.
        self.medium = ~low_voltage_buses(network) & (network.buses.kv <= HIGHEST_MEDIUM_KV)
        self.kv = network.buses.kv[branches.from_bus]
        self.is_line = geometry.is_line & self.medium[branches.from_bus]
        is_per_phase = network.as_studied(options.balanced).per_phase
        self.phases = figures.phases if is_per_phase else np.full(len(branches), 3)
        self.kva_per_a = self.kv * self.phases / math.sqrt(3)
        self.drop = drop_pu_per_kva(figures.z_ohm, self.kv, self.phases)
        levels = np.unique(self.kv[self.is_line]).tolist()
        #: By voltage.
        self.largest = {kv: found for kv in levels if (found := self._largest_at(kv))}
        self.is_weak, self.price = np.zeros(len(branches), bool), np.zeros(len(branches))
        self.new_a, self.new_drop = np.zeros(len(branches)), self.drop.copy()
        #: The place in `_offers` of the conductor that each weak line would get.
        self._offered, self._offers = np.zeros(len(branches), np.int64), list[Conductor]()
        for kv, usual in self.largest.items() if options.propose != "ties" else ():
            self._offer(usual, level := self.is_line & (self.kv == kv), options)
            if not self.chosen and (trunk := self._trunk_at(kv, usual)):
                self._offer(trunk, level & (usual.max_a < WORTHY_STEP * branches.max_a), options)
        devices = network.devices
        np.minimum.at(self.new_a, devices.branch, np.fmin(devices.max_a, devices.pickup_a))

    def _largest_at(self, kv: float) -> Conductor | None:
        if self.chosen:
            return self.chosen
        rows, used_km = np.flatnonzero(self.is_line & (self.kv == kv)), Counter[str | None]()
        for name, km in zip(self.network.branches.ids(rows), self.geometry.km[rows], strict=True):
            used_km[self.catalogue.of_branch.get(name)] += km
        least_km, offered = COMMON_SHARE * used_km.total(), self.catalogue.at(kv)
        common = [each for each in offered if used_km[each.id] >= least_km or not each.used_at_kv]
        return max(common or offered, key=size_of, default=None)

    def _trunk_at(self, kv: float, usual: Conductor) -> Conductor | None:
        """Return a larger one of the same kind, which trunks have but is too rare to be common."""
        names = self.network.branches.ids(self.is_line & (self.kv == kv))
        spans = Counter(map(self.catalogue.of_branch.get, names))
        used = (each for each in self.catalogue.at(kv) if spans[each.id] >= FEWEST_SPANS)
        larger = (each for each in used if size_of(each)[0] > MORE_CURRENT * usual.max_a)
        return max((e for e in larger if e.line_kind == usual.line_kind), key=size_of, default=None)

    def _offer(self, conductor: Conductor, level: Flags, options: ReinforcementOptions) -> None:
        branches, geometry = self.network.branches, self.geometry
        drop = drop_pu_per_kva(conductor.z_ohm * geometry.km, self.kv, self.phases)
        place = geometry.place_km
        # Where a length is estimated from the impedance, the ohms for each km say nothing.
        is_measured = geometry.is_stated | (
            abs(place[branches.from_bus] - place[branches.to_bus]) > 0
        )
        has_less_drop = is_measured & (drop < LESS_DROP * self.drop)
        weak = has_less_drop & (conductor.max_a >= branches.max_a)
        weak |= conductor.max_a > MORE_CURRENT * branches.max_a
        weak &= level & [self.catalogue.of_branch.get(name) != conductor.id for name in branches.id]
        self.is_weak |= weak
        self._offered[weak] = len(self._offers)
        self._offers.append(conductor)
        self.new_a[weak], self.new_drop[weak] = conductor.max_a, drop[weak]
        self.price[weak] = geometry.km[weak] * options.of_line(conductor, 1.0, False).amount

    def restrung(self, rows: Ints) -> tuple[Reconductor, ...]:
        """Return the changes that give these weak lines their larger conductors."""
        branches, position = self.network.branches, self.tree.position
        rows = rows[np.argsort(position[branches.from_bus[rows]], kind="stable")]
        return tuple(
            Reconductor(self._offers[at].id, tuple(branches.ids(rows[self._offered[rows] == at])))
            for at in np.unique(self._offered[rows]).tolist()
        )

    def tie_conductors(self, start: Ints, end: Ints) -> list[Conductor | None]:
        """Return the larger of the conductors that feed the two ends of each tie."""
        if self.chosen:
            return [self.chosen] * len(start)
        tree, kv, ranked = self.tree, self.network.buses.kv, self.catalogue.conductors.values()
        ranked_list = sorted(ranked, key=size_of)
        rank_of = {each.id: rank for rank, each in enumerate(ranked_list)}
        names = map(self.catalogue.of_branch.get, self.network.branches.id)
        own = np.array([*(rank_of.get(name or "", -1) for name in names), -1])[tree.edge]
        parent = np.where((own < 0) & (kv[tree.parent] == kv), tree.parent, -1)
        rank = along_paths(parent, own, np.maximum)
        return [
            ranked_list[at] if at >= 0 else self.largest.get(level)
            for at, level in zip(np.maximum(rank[start], rank[end]), kv[start], strict=True)
        ]
