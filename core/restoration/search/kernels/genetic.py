"""Cossi and Afonso's genetic algorithm, which picks the blocks to shed on a given topology.

A chromosome is a bit mask over the blocks that can help: those on a feeder or source in trouble.
"""

import math
from typing import NamedTuple

from core.by_address import by_address
from core.jit import inner
from core.network.model import Floats, Ints
from core.restoration.search.kernels.archive import offer
from core.restoration.search.kernels.arrays import SavedStates, SearchArrays, pick, uniform
from core.restoration.search.kernels.changes import goal
from core.restoration.search.kernels.feeders import attempt, make_room
from core.restoration.search.kernels.moves import toggle_shed

MOST_GENES = 62
POPULATION_PER_GENE = 3
BETTER_WINS = 0.7  # in a tournament of two


@by_address
class Genetic(NamedTuple):
    genes: Ints  # buses
    parents: Ints
    children: Ints
    fitness: Floats
    generations: int
    crossover: float
    mutation: float


@inner
def penalised(s: SearchArrays) -> float:
    return goal(s.run[0]) + s.run[0].penalty * s.run[0].need


@inner
def _express(
    s: SearchArrays, store: SavedStates, genes: Ints, count: int, chromosome: int
) -> float:
    make_room(s)
    for gene in range(count):
        if s.bus[genes[gene]].shed != bool(chromosome >> gene & 1):
            toggle_shed(s, genes[gene])
    if not attempt(s, math.inf, False):
        return math.inf
    offer(s, store)
    return penalised(s)


@inner
def _useful_blocks(s: SearchArrays, genes: Ints) -> int:
    count = 0
    for index in range(len(s.bus)):
        bus = s.bus[index]
        if bus.sheddable and not bus.dark and count < MOST_GENES:
            source = bus.source if bus.feeder < 0 else s.feeder[bus.feeder].source
            on_feeder = bus.feeder >= 0 and s.feeder[bus.feeder].need > 0
            if on_feeder or (source >= 0 and s.source[source].need > 0):
                genes[count] = index
                count += 1
    return count


@inner
def shed_to_fit(s: SearchArrays, store: SavedStates, ga: Genetic) -> None:
    """From a state that breaks a limit with nothing shed, go to the best shedding found."""
    run, count = s.run[0], _useful_blocks(s, ga.genes)
    size, best = 2 * ((POPULATION_PER_GENE * count + 1) // 2), (1 << count) - 1
    best_fitness = _express(s, store, ga.genes, count, best)
    generations = ga.generations if run.need == 0 else 0  # If all the blocks fail, so will any.
    for member in range(size):
        ga.parents[member] = pick(run, 1 << 31) << 31 | pick(run, 1 << 31)
    for _ in range(generations):
        for member in range(size):
            ga.fitness[member] = _express(s, store, ga.genes, count, ga.parents[member])
            if ga.fitness[member] < best_fitness:
                best, best_fitness = ga.parents[member], ga.fitness[member]
        for member in range(size):
            a, b = pick(run, size), pick(run, size)
            a_wins = (ga.fitness[a] <= ga.fitness[b]) == (uniform(run) <= BETTER_WINS)
            ga.children[member] = ga.parents[a if a_wins else b]
        for member in range(0, size, 2):
            tail = (1 << pick(run, count)) - 1 if uniform(run) <= ga.crossover else 0
            swap = (ga.children[member] ^ ga.children[member + 1]) & tail
            for child in (member, member + 1):
                flip = 1 << pick(run, count) if uniform(run) <= ga.mutation else 0
                ga.parents[child] = ga.children[child] ^ swap ^ flip
    _express(s, store, ga.genes, count, best if generations else 0)
