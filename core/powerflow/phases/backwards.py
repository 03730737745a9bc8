"""The regulators that a state feeds from their load side, and which of them must be held.

A control that is made for reverse flow turns round only above a threshold of power. Below it, it
senses the side that feeds it, which no tap can move, and runs to the end of its range.
"""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from core.jit import Records
from core.network.model import Flags, Floats, Ints, Network
from core.network.topology import trace
from core.powerflow.forest import Forest
from core.powerflow.phases.controls import NEUTRAL, REGULATE, SURE_TO_REVERSE
from core.powerflow.phases.loads import split_demand
from core.powerflow.phases.solver import solver_of


@dataclass(frozen=True, eq=False)
class Sides:
    """From which side each regulator is normally fed, and the loads that could turn it round."""

    supply: Ints  # by regulator: the bus that feeds it in the normal state
    reversible: Flags  # it can turn round, and its normal load is enough to turn it back
    phases: Flags  # by regulator and phase of the source
    net_kw: Floats  # by bus and phase of the source: load less generation


_sides: WeakKeyDictionary[Network, Sides] = WeakKeyDictionary()


def sides_of(network: Network) -> Sides:
    if network not in _sides:
        _sides[network] = _find_sides(network)
    return _sides[network]


def _find_sides(network: Network) -> Sides:
    windings, rows, wiring = network.phase_windings, network.regulator_branch, network.wiring
    own = [windings.index[name] for name in network.phase_regulators.winding]
    other = network.branches.from_bus[rows] + network.branches.to_bus[rows] - windings.bus[own]
    supply = np.where(trace(network).parent_branch[other] == rows, windings.bus[own], other)
    phase = np.where(wiring.source_phase < 0, np.arange(wiring.count) % 3, wiring.source_phase)
    phases = np.zeros((len(rows), 3), bool)
    for at, row in enumerate(own):
        phases[at, phase[wiring.coils[wiring.coils[:, 0] == row, 2]]] = True
    parts, generators = solver_of(network).parts, network.generators
    load, net_kw = parts.load, np.zeros((len(network.buses), 3))
    running = 1 if network.output_factor is None else network.output_factor
    output_kw = (generators.present_kva * running).real
    factor, left = split_demand(parts.total_kva, np.r_[network.load_kva, -output_kw])
    kw = (load["kva"] * factor[load["owner"]] + left[load["owner"]] * load["weight"]).real
    for node in (load["a"], np.where(load["needs_b"], load["b"], load["a"])):
        np.add.at(net_kw, (wiring.bus_of[node], phase[node]), kw / 2)
    reversible = np.isin(network.phase_regulators.reverse, (REGULATE, NEUTRAL))
    tree, least_kw = trace(network), SURE_TO_REVERSE * network.phase_regulators.reverse_kw
    for at in np.flatnonzero(reversible & tree.supplied[supply]).tolist():
        below = tree.subtree(int(other[at] + windings.bus[own[at]] - supply[at]))
        reversible[at] = net_kw[below].sum(axis=0) @ phases[at] >= least_kw[at]
    return Sides(supply, reversible, phases, net_kw)


def fed_backwards(network: Network, forest: Forest) -> Flags:
    at = forest.position[sides_of(network).supply]
    return np.asarray((at >= 0) & (forest.branch[at] == network.regulator_branch))


def must_be_held(network: Network, forest: Forest) -> Flags:
    sides, found = sides_of(network), fed_backwards(network, forest)
    for row in np.flatnonzero(found & sides.reversible).tolist():
        at = forest.position[sides.supply[row]]
        kw = sides.net_kw[forest.bus[at : at + forest.size[at]]].sum(axis=0) @ sides.phases[row]
        found[row] = kw < SURE_TO_REVERSE * network.phase_regulators.reverse_kw[row]
    return found


def not_turned_round(network: Network, backwards: Flags, control: Records) -> Flags:
    """Mark the regulators that are free to move and fed `backwards`, but have not turned round."""
    sides, taps = sides_of(network), control[: len(network.phase_regulators)]
    is_free = sides.reversible & ~taps["held"] & (network.phase_regulators.most_steps > 0)
    return np.asarray(is_free & backwards & ~taps["reversed"])
