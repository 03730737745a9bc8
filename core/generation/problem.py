"""The generator problem: the reconfiguration problem, plus units to site and to dispatch."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.errors import InputError
from core.generation.case import Case
from core.generation.options import GenerationOptions
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.tables import Generators
from core.options import StudyOptions
from core.powerflow.grid import BASE_KVA
from core.powerflow.layout import grid_of
from core.reconfiguration import problem as reconfiguration
from core.reconfiguration.options import PlanningOptions
from core.text import tr


@dataclass(frozen=True, eq=False)
class GenerationProblem:
    """A network with its options, and the buses at which a new unit may go.

    The *units* are the new generators, and then the `existing` ones that are dispatched. All other
    generators keep their output.
    """

    planning: reconfiguration.ReconfigurationProblem
    options: GenerationOptions
    candidates: Ints
    existing: Ints  # rows of the generators that are dispatched

    @property
    def network(self) -> Network:
        return self.planning.network

    def with_options(self, **options: Any) -> "GenerationProblem":
        """Return the problem with other options, but the same candidates and generators."""
        return replace(self, options=replace(self.options, **options))

    def sites(self, new: Ints) -> Ints:
        """Return the buses of all the units, given those of the new ones."""
        return np.concatenate((new, self.network.generators.bus[self.existing]))

    def less_units_kva(self, load_kva: Complexes, site: Ints, output_kva: Complexes) -> Complexes:
        """Return the loads by level and bus, with these outputs in place of the present ones."""
        generators, net = self.network.generators, load_kva.copy()
        present = (generators.p_kw + 1j * generators.q_kvar)[self.existing]
        np.add.at(net.T, generators.bus[self.existing], present[:, None])
        np.subtract.at(net.T, site, output_kva.T)
        return net

    def with_units(
        self, site: Ints, output_kva: Complexes
    ) -> reconfiguration.ReconfigurationProblem:
        """Return the reconfiguration problem with the units in it.

        On the balanced model a unit is a negative load. Per phase it is a generator on every phase
        of its bus.
        """
        planning, network, known = self.planning, self.network, self.network.generators
        if not network.per_phase:
            return replace(
                planning, load_kva=self.less_units_kva(planning.load_kva, site, output_kva)
            )
        new = len(site) - len(self.existing)
        columns = {
            name: np.r_[column, np.zeros(new, column.dtype)]
            for name, column in vars(known).items()
            if isinstance(column, np.ndarray)
        }
        columns["bus"] = np.r_[known.bus, site[:new]]
        texts: dict[str, Any] = {
            name: column + ("",) * new
            for name in known.__dataclass_fields__
            if isinstance(column := getattr(known, name), tuple)
        }
        for name in ("xd_pu", "locked_rotor_pu", "nameplate_kva", "nameplate_kv"):
            columns[name][len(known) :] = np.nan
        added = Generators(**texts, **columns)
        by_level = np.tile(added.p_kw + 1j * added.q_kvar, (len(output_kva), 1))
        by_level[:, np.r_[len(known) + np.arange(new), self.existing]] = output_kva
        network = replace(network, generators=added) if new else network
        rated = replace(planning.rated, island_kva=np.zeros(len(added)))  # None forms an island.
        return replace(planning, network=network, rated=rated, output_kva=by_level)

    def case(self) -> Case:
        planning, options, network = self.planning, self.options, self.network
        sources, limits = network.sources, planning.link_limits
        own_rating, own_cos = _sectors(network.generators.take(self.existing))
        rating = np.r_[np.full(options.units, options.max_kva), own_rating]
        cos = np.r_[np.full(options.units, options.min_pf), own_cos]
        per_max_power = np.zeros(len(network.buses))
        per_max_power[sources.bus] = BASE_KVA / sources.max_kva
        nothing = np.zeros((len(planning.weights), 0), np.complex128)
        return Case(
            load=self.less_units_kva(planning.net_kva, np.zeros(0, np.int64), nothing) / BASE_KVA,
            weight=planning.weights * BASE_KVA,
            roots=sources.bus.copy(),
            root_v=sources.v_pu.copy(),
            movable=planning.balanced.movable & (not options.keep_topology),
            candidates=self.candidates.copy(),
            new_count=int(options.units),
            rating=rating / BASE_KVA,
            cos=cos,
            sin=np.sqrt(1 - cos**2),
            v_min=limits.v_min_pu.copy(),
            v_max=limits.v_max_pu.copy(),
            per_max_current=grid_of(planning.links.network).base_a / limits.max_a,
            per_max_power=per_max_power,
            no_reverse=not options.reverse_flow,
        )


def make_problem(network: Network, options: GenerationOptions) -> GenerationProblem:
    _require_costed_level(network)
    most = 0 if options.keep_topology else None  # With no operation, closed loops stay closed.
    chosen = PlanningOptions(**shared_options(options), max_operations=most)
    planning = reconfiguration.make_problem(network, chosen)
    planning = replace(planning, movable=planning.movable & ~planning.low_voltage_ties)
    if options.compare != "none" and options.units == 0:
        raise InputError(tr("A comparison needs at least one new unit (--units)."))
    usable = planning.live & ~network.buses.internal
    usable[network.sources.bus] = False
    generators = network.generators
    dispatched = (
        generators.dispatchable & planning.live[generators.bus] & (_sectors(generators)[0] > 0)
    )
    dispatched &= options.dispatch_existing or options.units == 0
    if not options.candidates and (usable & ~planning.services).sum() >= max(options.units, 1):
        usable &= ~planning.services
    candidates = _candidates(network, options, usable)
    planning = planning.with_units_at(np.r_[candidates, generators.bus[dispatched]])
    return GenerationProblem(planning, options, candidates, np.flatnonzero(dispatched))


def _sectors(generators: Generators) -> tuple[Floats, Floats]:
    """Return the rating and least power factor of a sector within each generator's own limits.

    The sector is a slice of the P-Q plane, and holds zero output. So a generator that has a least
    output gets a rating of 0, and is not dispatched.
    """
    rating = np.minimum(generators.max_kva, generators.max_kw)
    most_kvar = np.minimum(generators.max_kvar, -generators.min_kvar)
    rating[(generators.min_kw > 0) | (most_kvar < 0)] = 0
    sin = np.clip(most_kvar / np.maximum(rating, 1e-9), 0, 1)
    return rating, np.maximum(generators.min_pf, np.sqrt(1 - sin**2))


def shared_options(options: GenerationOptions) -> dict[str, Any]:
    """Return the options that reconfiguration takes too."""
    names = (*StudyOptions.__dataclass_fields__, "profile_levels")
    return {name: getattr(options, name) for name in names}


def _require_costed_level(network: Network) -> None:
    levels, place = network.levels, network.place("levels")
    if not levels.hours.any():
        raise InputError(
            tr("{place}: no level has any hours, so there is no cost to lower.", place=place)
        )
    if not (levels.hours * levels.price_per_kwh).any():
        raise InputError(
            tr(
                "{place}: no level has both hours and a price, so there is no cost to lower.",
                place=place,
            )
        )


def _candidates(network: Network, options: GenerationOptions, usable: Flags) -> Ints:
    chosen = np.unique(network.bus_rows(options.candidates, tr("Candidate buses")))
    for bus in chosen[~usable[chosen]]:
        if bus in network.sources.bus:
            cause = tr(
                "bus '{id}' is a source, where a unit saves nothing.", id=network.buses.id[bus]
            )
        else:
            cause = tr("no source supplies bus '{id}'.", id=network.buses.id[bus])
        raise InputError(tr("Candidate buses: {cause}", cause=cause))
    candidates = chosen if len(chosen) else np.flatnonzero(usable)
    if options.units > len(candidates):
        raise InputError(
            tr(
                "There are more new units ({units}) than candidate buses ({buses}), and a bus "
                "takes one. Lower --units or add candidates.",
                units=options.units,
                buses=len(candidates),
            )
        )
    return candidates
