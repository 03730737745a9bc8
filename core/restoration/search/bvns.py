"""The published method: BVNS over PAO and CAO moves, with a genetic algorithm for shedding.

As in the paper, it leaves generators alone.

Cossi and Afonso (2024) reconnect everything at random, shake with k moves, and search locally with
PAO (a transfer that opens the nearest switch; CAO opens another). This departs from them:

- The objective includes shedding and switching. Added afterwards, they can hide the cheapest plan.
- Genes are only the blocks on a feeder or source in trouble, so 20 generations do for 350.
- The genetic algorithm is skipped if shedding everything fails, or the topology is too dear anyway.
- There is one penalty, on the load to take off. Their three rates were fitted to one network.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from core.powerflow.grid import BASE_KVA
from core.restoration.options import CostOptions
from core.restoration.search.kernels.archive import ISOLATED, SCRATCH, SPARE
from core.restoration.search.kernels.genetic import MOST_GENES, POPULATION_PER_GENE, Genetic
from core.restoration.search.kernels.neighbourhoods import shake, try_neighbours
from core.restoration.search.workspace import Workspace

ITERATIONS = 6
#: The penalty on a kVA of overload, in multiples of the dearest kVA left dark.
PENALTY = 100


def bvns_steps(work: Workspace, options: CostOptions) -> Iterator[float]:
    """Search with the contracts, then without, yielding the share that is done."""
    s, run, rng = work.arrays, work.run, np.random.default_rng(options.seed)
    links = work.links_into(s.bus["affected"])
    work.start_at(ISOLATED, s.bus["affected"], links)
    if not run["active"] or not s.bus["value"].any():
        return
    size = POPULATION_PER_GENE * MOST_GENES
    genes, parents, children = (np.zeros(size, np.int64) for _ in range(3))
    rates = float(options.crossover_rate), float(options.mutation_rate)
    ga = Genetic(genes, parents, children, np.zeros(size), int(options.generations), *rates)
    valued = s.bus[s.bus["value"] > 0]
    run["penalty"] = PENALTY * (valued["value"] / valued["kva"]).max() * BASE_KVA
    run["per_unserved"], run["per_shed"], run["target"] = 1, 1, np.inf
    run["per_operation"] = options.switch_cost + 1e3 * run["epsilon"]
    run["operation_need"] = valued["kva"].mean() / BASE_KVA
    ties = s.grid.link_branch[links][~s.branch["start"][s.grid.link_branch[links]]]
    most_prunes = len(np.unique(ties))
    iterations = max(1, round(ITERATIONS * options.effort))
    passes = [True, False] if s.bus["sheddable"].any() else [False]

    for done, (may_shed, iteration) in enumerate(product(passes, range(iterations))):
        run["may_shed"], prunes = may_shed, 1
        if iteration == 0:
            best, prunes = np.inf, 0
            work.copy(ISOLATED, SCRATCH)
        while prunes <= most_prunes:
            work.start_at(SCRATCH, s.bus["affected"], links)
            fitness, before = shake(s, work.store, ga, prunes, float(options.pao_share)), np.inf
            while fitness < before:
                before = fitness
                for link in rng.permutation(links).tolist():
                    fitness = try_neighbours(s, work.store, ga, link, fitness)
                    yield done / (iterations * len(passes))
            if fitness < best - run["epsilon"]:
                best, prunes = fitness, 1
                work.copy(SPARE, SCRATCH)
            else:
                prunes += 1
