"""Demand levels for the planners' studies, from the profiles."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.errors import InputError
from core.network.demand import LOW, PEAK, Demand, net_load_kw, period_of, profiles_of
from core.network.model import Complexes, Floats, Ints, Network
from core.network.tables import Levels
from core.text import tr

K_MEANS_ROUNDS = 15


class Planned(NamedTuple):
    """The loads that a planning study works with.

    Output that the profiles take off a generator that cannot be dispatched counts as load.
    """

    levels: Levels
    level_kva: Complexes  # by level and bus, with the load factor
    nominal_kva: Complexes  # the loads at which losses are reported


def planned_loads(
    network: Network, at: str | None, count: int | None, load_factor: float
) -> Planned:
    """Return `count` levels from the profiles, or else the network's own levels at a time."""
    load_kva, lacking_kva = network.load_kva * load_factor, np.zeros(len(network.buses), complex)
    if at is not None and count is not None:
        raise InputError(tr("Give either a time or a number of levels from the profiles."))
    if count is not None:
        return Planned(*_clustered(network, count, load_factor), load_kva)
    if at is not None:
        demand = Demand(network, period_of(network, at, 0).rows[:1], load_factor)
        load_kva, lacking_kva = demand.load_kva[0], _lacking_kva(network, demand.output_factor)[0]
    elif network.output_factor is not None:
        lacking_kva = _lacking_kva(network, network.output_factor[None])[0]
    level_kva = network.level_loads_kva(load_kva) + lacking_kva
    return Planned(network.levels, level_kva, load_kva + lacking_kva)


def _clustered(network: Network, count: int, load_factor: float) -> tuple[Levels, Complexes]:
    """Return levels made of similar rows of the profiles, with the loads of each.

    The two extreme rows are levels of their own, so that the limits are checked there.
    """
    profiles, weights, net_kw = profiles_of(network), network.profile_weights, net_load_kw(network)
    rows = np.flatnonzero(~np.isnan(net_kw))
    if not len(rows):
        raise InputError(tr("{file} has a gap in every row.", file=profiles.origin))
    hours, factors = np.diff(profiles.elapsed)[rows] / 60, np.nan_to_num(profiles.factors[rows])
    size_kw = abs(network.buses.p_kw) @ abs(weights["p"])
    size_kw += abs(network.generators.p_kw) @ abs(weights["output"])
    label = _groups((factors * size_kw[:-1])[:, size_kw[:-1] > 0], net_kw[rows], count) + 1
    label[net_kw[rows].argmin()], label[net_kw[rows].argmax()] = count + 1, 0
    used = np.unique(label)
    total = np.bincount(label, hours)[used].astype(np.float64)
    means = np.array([hours[label == each] @ factors[label == each] for each in used])
    meaned = replace(network, profiles=replace(profiles, factors=means / total[:, None]))
    demand, old = Demand(meaned, np.arange(len(used)), load_factor), network.levels
    names = [PEAK, *map(str, range(1, count + 1)), LOW]
    # With no prices, the cost is the mean loss in kW.
    price = old.hours @ old.price_per_kwh / ((old.hours if network.is_priced else total).sum() or 1)
    factor = abs(demand.load_kva).sum(axis=1) / (abs(network.load_kva).sum() * load_factor or 1)
    ones = np.ones(len(used))
    levels = Levels(
        tuple(names[each] for each in used), total, price * ones, factor, ones, ones, ones
    )
    level_kva = demand.load_kva + _lacking_kva(network, demand.output_factor)
    return levels, level_kva


def _groups(points: Floats, net_kw: Floats, count: int) -> Ints:
    """Return each point's group, by Lloyd's k-means from equal bands of net load.

    Group 0 has the most load.
    """
    from scipy.cluster.vq import vq  # Slow to import, and every command imports this module.

    label = np.argsort(np.argsort(-net_kw, kind="stable")) * count // len(net_kw)
    for _ in range(K_MEANS_ROUNDS if points.shape[1] else 0):
        label = vq(points, np.array([points[label == k].mean(axis=0) for k in np.unique(label)]))[0]
    label = np.unique(label, return_inverse=True)[1]
    return np.argsort(np.argsort(-np.bincount(label, net_kw) / np.bincount(label)))[label]


def _lacking_kva(network: Network, output_factor: Complexes) -> Complexes:
    units, found = network.generators, np.zeros((len(output_factor), len(network.buses)), complex)
    np.add.at(found.T, units.bus, ((1 - output_factor) * units.present_kva * ~units.dispatchable).T)
    return found
