"""The evolutionary algorithm of Cebrian, Romero and Mantovani.

A chromosome is the list of a topology's open switches. Selection works on whole generations in
numpy. A kernel breeds and evaluates the children, and every child is radial.

The rates, the elites and the stopping rule default to the paper's. These things differ:

- A share of the children descend by branch exchange. Without that, large networks stall early.
- Prim's algorithm, with noise on the weights, makes every seed; the normal state is one of them.
- Crossover by genes pairs each gene with one on its loop, so no swap breaks radiality.
- The penalty and the power flow are those of BVNS, so that both rank topologies alike.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.by_address import by_address
from core.jit import inner, kernel
from core.monitor import Clock
from core.network.model import Flags, Floats, Ints
from core.powerflow.sweep import abs2
from core.reconfiguration.descent import (
    TO_CHECK,
    DescentArrays,
    descend,
    descend_on_estimate,
    push,
    undo_extra_operations,
)
from core.reconfiguration.feeders import PENALTY, solve
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.start import prim
from core.reconfiguration.tree import (
    OPERATIONS,
    TRIAL,
    WORK,
    Tree,
    clear_set,
    exchange_at_random,
    flip,
    random_below,
    step_back,
)
from core.reconfiguration.workspace import WORK_SLICE, Workspace

#: How a child comes about: a copy of its parent, either crossover, or the given weights.
COPY, BY_GENES, BY_TOPOLOGY, SEEDED = range(4)
#: The columns of a plan, which has a row for each child.
CHILD, PARENT, MATE, KIND, MUTATES, DESCENDS = range(6)
#: In the topological crossover a child has the busiest 60% of its parent's branches, then its
#: mate's up to 90%.
LEAST_SHARES = (0.4, 0.1)


@by_address
class Population(NamedTuple):
    """The topologies of one generation, with a row for each."""

    genes: Ints  # by individual: its open switches, in order
    flow: NDArray[np.float32]  # by individual and branch: the squared current; -1 if it is open
    cuts: Floats  # by individual: the flows at `LEAST_SHARES`
    value: Floats
    key: Ints  # equal for equal topologies

    def take(self, rows: Ints) -> "Population":
        return Population._make(column[rows] for column in self)

    def join(self, other: "Population") -> "Population":
        return Population._make(np.concatenate((self[at], other[at])) for at in range(len(self)))


@inner
def _inherit(tree: Tree, parents: Population, plan: Ints, weight: Floats) -> None:
    """Weight the branches so that their heaviest spanning tree is the child."""
    own, other = parents.flow[plan[PARENT]], parents.flow[plan[MATE]]
    for branch in range(len(weight)):
        if plan[KIND] != BY_TOPOLOGY:
            weight[branch] = 1.0 if own[branch] >= 0 else 0.0
        elif own[branch] >= parents.cuts[plan[PARENT], 0]:
            weight[branch] = 3.0
        elif other[branch] >= parents.cuts[plan[MATE], 1]:
            weight[branch] = 2.0 - 1 / (1.0 + other[branch])
        else:
            weight[branch] = random_below(tree.counters, 1024) / 1024


@inner
def _cross_genes(tree: Tree, mate: NDArray[np.float32]) -> None:
    """Keep the genes that both parents have, and take some, but not all, of the mate's others."""
    clear_set(tree, TRIAL)
    for branch in range(len(mate)):
        if tree.movable[branch] and tree.closed[branch] != (mate[branch] >= 0):
            flip(tree.members, tree.place, tree.counters, TRIAL, branch)
    different = tree.counters[TRIAL] // 2
    for _ in range(1 + random_below(tree.counters, different - 1) if different > 1 else 0):
        step_back(tree, TRIAL)


@inner
def _encode(search: DescentArrays, children: Population, child: int) -> None:
    """Write the tree's topology into `children`, with its currents and its value."""
    tree, feeders, flow = search.tree, search.feeders, children.flow[child]
    gene = key = 0
    for branch in range(len(flow)):
        flow[branch] = -1
        if tree.movable[branch] and not tree.closed[branch]:
            children.genes[child, gene] = branch
            gene, key = gene + 1, key ^ tree.code[branch]
    value = search.operation_price * tree.counters[OPERATIONS]
    for overload in feeders.overload:
        value += PENALTY * overload
    for bus in range(len(tree.up)):
        value += feeders.cost[bus] + PENALTY * feeders.excess[bus]
        if tree.up[bus] >= 0:
            flow[tree.branch[bus]] = 0
            for part in range(tree.current.shape[1]):
                flow[tree.branch[bus]] += abs2(tree.current[bus, part])
    children.value[child], children.key[child] = value, key


@kernel
def _breed(
    search: DescentArrays,
    parents: Population,
    children: Population,
    plans: Ints,
    scratch: tuple[Ints, Floats, Ints, Floats],
) -> int:
    """Breed children by these plans until a slice of work is done. Return how many were bred."""
    tree, feeders, genes = search.tree, search.feeders, children.genes.shape[1]
    roots, weight, heap, keys = scratch
    until_work = tree.counters[WORK] + WORK_SLICE
    for done in range(len(plans)):
        if tree.counters[WORK] >= until_work:
            return done
        plan = plans[done]
        if plan[KIND] != SEEDED:
            _inherit(tree, parents, plan, weight)
        prim(tree, feeders.grid, roots, weight, heap, keys)
        if plan[KIND] == BY_GENES:
            _cross_genes(tree, parents.flow[plan[MATE]])
        if plan[MUTATES]:
            _encode(search, children, plan[CHILD])
            exchange_at_random(
                tree, children.genes[plan[CHILD], random_below(tree.counters, genes)]
            )
        solve(tree, feeders, True)
        if tree.counters[OPERATIONS] > search.most_operations:
            undo_extra_operations(search, not plan[DESCENDS])
            solve(tree, feeders, True)
        if plan[DESCENDS]:
            # Every other descent leaves out the estimate, which would undo what a limit forces.
            for by_flow in range(plan[CHILD] % 2, 2):
                for branch in range(len(weight)):
                    if tree.movable[branch] and not tree.closed[branch]:
                        push(search.queues, TO_CHECK, branch)
                if by_flow:
                    descend(search, False, tree.counters[WORK] + 4 * WORK_SLICE, False)
                else:
                    descend_on_estimate(search, False)
                solve(tree, feeders, True)
        _encode(search, children, plan[CHILD])
    return len(plans)


class Evolution:
    """Evolves topologies in a workspace that has at least one tie."""

    def __init__(self, workspace: Workspace, options: ReconfigurationOptions) -> None:
        self.workspace, self.options = workspace, options
        self.random = np.random.default_rng(options.seed)
        self.weight = np.zeros(len(workspace.tree.closed))
        self.stalled = 0
        self.archive = self._empty(0)  # The global elite: distinct, the best first.

    def run(self, clock: Clock, report: Callable[[bool], None]) -> None:
        """Leave the best topology in the workspace. Call `report(gained)` after each generation."""
        population, best = self._seed(clock), np.inf
        while True:
            self._archive(population)
            gained = bool(self.archive.value[0] < best - self.workspace.search.operation_price / 2)
            self.stalled = 0 if gained else self.stalled + 1
            if gained:
                best = self.archive.value[0]
                self.workspace.adopt(self.topologies()[0])
            report(gained)
            if self.stalled >= self.options.stall_generations or clock.must_stop:
                break
            population = self._next_generation(population, clock)
        self.workspace.adopt(self.topologies()[0])

    @property
    def fraction(self) -> float:
        return self.stalled / self.options.stall_generations

    def topologies(self) -> list[Flags]:
        """Return the global elite, the best first."""
        closed = np.tile(
            self.workspace.closed | self.workspace.tree.movable, (len(self.archive.key), 1)
        )
        np.put_along_axis(closed, self.archive.genes, False, axis=1)
        return list(closed)

    def _empty(self, count: int) -> Population:
        return Population(
            np.zeros((count, len(self.workspace.ties)), np.int64),
            np.zeros((count, len(self.weight)), np.float32),
            np.zeros((count, 2)),
            np.full(count, np.inf),
            np.zeros(count, np.int64),
        )

    def _seed(self, clock: Clock) -> Population:
        """Return the first generation.

        It holds the normal state, spanning trees of least r, x and |z|, and random spanning trees.
        """
        size, z = self.options.population, self.workspace.feeders.grid.z
        criteria = z.real, np.abs(z.imag), np.abs(z) ** 2
        population, seeded = self._empty(size), round(self.options.seeded_share * size)
        for child in range(size):
            if child == 0:
                self.weight[:] = self.workspace.problem.normal
            elif child <= seeded:  # Beyond the first three, noise keeps the trees apart.
                noise = self.random.lognormal(0, 0.5 * (child > 3), len(z))
                self.weight[:] = -criteria[child % 3] * noise
            else:
                self.weight[:] = self.random.random(len(z))
            descends = self.random.random() < self.options.descent_share
            plan = np.array([[child, 0, 0, SEEDED, 0, descends]], np.int64)
            self._carry_out(population, population, plan, clock)
            if clock.must_stop:
                return population.take(np.arange(child + 1))
        return population

    def _carry_out(
        self, parents: Population, children: Population, plans: Ints, clock: Clock
    ) -> None:
        workspace, done = self.workspace, 0
        scratch = workspace.roots, self.weight, workspace.heap, workspace.keys
        while done < len(plans) and not (done and clock.must_stop):
            done += _breed(workspace.search, parents, children, plans[done:], scratch)
        rows = plans[:done, CHILD]
        closed = int((children.flow[0] >= 0).sum())
        ranks = [len(self.weight) - closed + int(share * closed) for share in LEAST_SHARES]
        ranks = [min(rank, len(self.weight) - 1) for rank in ranks]
        children.cuts[rows] = np.partition(children.flow[rows], ranks, axis=1)[:, ranks]

    def _archive(self, population: Population) -> None:
        size = max(1, round(self.options.global_elite * self.options.population))
        both = self.archive.join(population)
        distinct = np.unique(both.key, return_index=True)[1]
        self.archive = both.take(distinct[np.argsort(both.value[distinct], kind="stable")[:size]])

    def _saturated(self, keys: Ints) -> bool:
        """Return whether so many individuals are equal that diversity is below its limit."""
        most_equal = np.unique(keys, return_counts=True)[1].max()
        return bool(100 - 100 * most_equal / self.options.population < self.options.diversity)

    def _select(self, population: Population, elite: int) -> Population:
        """Return the winners of the tournaments, with the local elite first."""
        options, random, size = self.options, self.random, self.options.population
        entrants = random.integers(size, size=(size, options.tournament))
        winners = entrants[np.arange(size), population.value[entrants].argmin(axis=1)]
        winners[0] = population.value.argmin()
        winners = winners[np.argsort(population.value[winners], kind="stable")]
        if self._saturated(population.key[winners]):
            half = elite // 2
            winners[elite - half : elite] = size + random.integers(len(self.archive.key), size=half)
        return population.join(self.archive).take(winners)

    def _next_generation(self, population: Population, clock: Clock) -> Population:
        options, random, size = self.options, self.random, self.options.population
        elite = min(max(1, round(options.local_elite * size)), size - 1)
        parents, count = self._select(population, elite), size - elite
        # The longer it is since a gain, the less crossover and the more mutation there is.
        crossover = np.interp(self.fraction, (0, 1), (options.crossover_max, options.crossover_min))
        mutation = np.interp(self.fraction, (0, 1), (options.mutation_min, options.mutation_max))
        # A couple is one of the elite and one of the rest; each leads in one of their two children.
        couples = random.integers((0, elite), (elite, size), ((count + 1) // 2, 2))
        parent, mate = np.vstack((couples, couples[:, ::-1]))[:count].T
        crosses = (random.random(count) < crossover) & (parents.key[parent] != parents.key[mate])
        kind = np.where(crosses, random.choice((BY_GENES, BY_TOPOLOGY), count), COPY)
        saturated = self._saturated(parents.key[np.r_[:elite, parent[~crosses]]])
        mutates = (random.random(count) < mutation) | saturated
        descends = random.random(count) < options.descent_share
        plans = np.column_stack((np.arange(elite, size), parent, mate, kind, mutates, descends))
        children = parents.take(np.r_[:elite, parent])
        self._carry_out(parents, children, plans[crosses | mutates].astype(np.int64), clock)
        return children
