"""The arrays of the branch and bound."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall

from core.by_address import by_address
from core.jit import Records, record
from core.network.columns import Flags, Floats, Ints
from core.storms.schedule.arrays import Arrays
from core.storms.schedule.bound.work_sets import work_sets
from core.storms.schedule.model import Model

#: A *front* is the most weight that each amount of further work can bring back, in so many steps.
STEPS = 128
#: How many fronts, and how many branches, are remembered.
FRONTS, LABELS = 1 << 14, 1 << 19

#: One choice on the way down: `crew` does `job` next, and does no more if that is past the last.
LEVEL = record(i8="crew job begun done first_set last_set")
TEAM = record(f8="free_min lead_minutes", i8="place first last twin", u8="key")
TASK = record(f8="start_min end_min start_reach end_reach", u8="key", b1="given")
PROOF = record(f8="target least most_minutes", i8="depth work", b1="is_metric")
FRONT = record(i8="done count")
LABEL = record(u8="key", f8="now_min settled_min past off")


@by_address
class Tree(NamedTuple):
    proof: Records
    levels: Records
    teams: Records
    tasks: Records
    shortest_minutes: Floats  # between places, by way of any others
    way_minutes: Floats  # from here to `weight`, see `WorkSets`
    job_bits: Ints
    byte_minutes: Floats
    covered: Ints
    sets: Ints
    brings: Ints
    weight: Floats
    others: Ints  # the nodes of the blocks that are not covered
    listed: NDArray[np.int32]  # for each level in turn, the sets that bring all that it has brought
    fronts: Records
    steps: Floats  # by front: pairs of more work and the most weight that is then back
    bins: Floats
    labels: Records
    label_free_min: Floats
    free_min: Floats
    ready_min: Floats  # by level and job: the earliest that its gate is passed
    wanted: Flags  # by level and job: it may be given next
    matters: Flags  # by node
    sure_min: Floats  # by node: when the jobs that have been given out pass it


def tree_of(model: Model, a: Arrays) -> Tree:
    jobs, crews = len(model.jobs), len(model.crews)
    shortest = floyd_warshall(csgraph_from_dense(a.travel_minutes, null_value=np.inf))
    found = work_sets(a, shortest)
    for c, crew in enumerate(model.crews):
        if crew.begun is not None:
            a.able[:, crew.begun] = np.arange(crews) == c
            a.crews["place"][c] = a.jobs["place"][crew.begun]
    keys = np.random.SeedSequence(0).generate_state(jobs + crews, np.uint64) | np.uint64(1)
    teams, tasks = np.zeros(crews, TEAM), np.zeros(jobs, TASK)
    alike = [replace(crew, heading=None) for crew in model.crews]
    starts = [a.travel_minutes[place, a.jobs["place"]].tobytes() for place in a.crews["place"]]
    same = [(replace(crew, place=0), start) for crew, start in zip(alike, starts, strict=True)]
    teams["twin"] = [
        max((d for d in range(c) if same[d] == same[c]), default=-1) for c in range(crews)
    ]
    kinds = [replace(crew, place=0, from_min=0, begun=None) for crew in alike]
    teams["key"], tasks["key"] = keys[[jobs + kinds.index(kind) for kind in kinds]], keys[:jobs]
    tasks["start_reach"], tasks["end_reach"] = (
        _longest_delays_minutes(a)[: 2 * jobs].reshape(-1, 2).T
    )
    proof, fronts = np.zeros(1, PROOF), np.zeros(FRONTS, FRONT)
    proof["most_minutes"], fronts["done"] = found.byte_minutes[:, -1].sum() + 1, -1
    proof["is_metric"] = (a.travel_minutes <= shortest + 1e-9).all()
    depth = jobs + crews + 1
    listed = np.zeros((depth + 1) * len(found.sets), np.int32)
    listed[: len(found.sets)] = np.arange(len(found.sets))
    a.stack[: len(found.nodes)] = found.nodes
    return Tree(
        proof, np.zeros(depth, LEVEL), teams, tasks, np.ascontiguousarray(shortest), *found,
        np.setdiff1d(a.weighted, found.nodes), listed, fronts, np.zeros((FRONTS, STEPS, 2)),
        np.zeros((STEPS, 2)), np.zeros(LABELS, LABEL), np.zeros((LABELS, crews)), np.zeros(crews),
        np.zeros((depth, jobs)), np.zeros((depth, jobs), bool), np.zeros(len(a.nodes), bool),
        np.zeros(len(a.nodes)),
    )  # fmt: skip


def _longest_delays_minutes(a: Arrays) -> Floats:
    """Return the longest that gates can delay what follows from each node."""
    delays = np.zeros(len(a.nodes))
    for n in range(len(delays) - 1, -1, -1):
        node = a.nodes[n]
        inputs = a.inputs[node["first_input"] : node["last_input"]]
        delays[inputs] = np.maximum(delays[inputs], delays[n] + node["delay_minutes"])
    return delays
