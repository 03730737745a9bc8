"""The restoration search: how soon its plans come, and how often the cheapest is the best known.

`speed` restores every single-bus fault of two real networks. `quality` compares the default search
on hard cases with a proof, or, where none comes in time, with a far longer search as well;
`crowded` does so on double faults in a network with no room to spare. Times are elapsed.
"""

import argparse
from dataclasses import replace

import numpy as np

from benchmarks.hard_cases import crowded_case, hard_case
from core.cores import usable_cores
from core.formats.load import load_network
from core.monitor import Clock, Monitor, Progress
from core.network.faults import Faults
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.restoration.planner.planner import Planner
from core.restoration.problem import RestorationProblem
from core.restoration.proof import prove
from core.restoration.study import solve

#: The search's settings were chosen on the hard cases below this index.
FIRST_UNSEEN_CASE = 1008
LONGER = 3


class FirstPlan(Monitor):
    wants_results = True
    seconds: float | None = None

    def report(self, progress: Progress) -> None:
        if progress.result and self.seconds is None:
            self.seconds = progress.seconds


def spread(seconds: list[float]) -> str:
    return " / ".join(f"{1000 * value:,.0f}" for value in np.percentile(seconds, [50, 95, 100]))


def speed() -> None:
    print("Milliseconds: median / 95th percentile / worst")
    for name in ("brazil-136", "sweden-533"):
        network, first, near, best, done = load_network(name), [], [], [], []
        options = RestorationOptions.for_network(network)
        for bus in network.buses.id:
            monitor = FirstPlan()
            result = solve(
                RestorationProblem(Present.normal(network), Faults((bus,))), options, monitor
            )
            first.append(monitor.seconds or result.seconds)
            least = result.plans[0].cost.total
            near.append(next(s for s, cost in result.history if cost <= 1.05 * least + 1e-9))
            best.append(result.history[-1][0])
            done.append(result.seconds)
        print(
            f"{name}: first verified plan {spread(first)}; within 5% {spread(near)}; "
            f"best cost {spread(best)}; whole list {spread(done)}; best within 0.3 s in "
            f"{sum(seconds <= 0.3 for seconds in best)} of {len(best)}"
        )


def quality(first: int, cases: int, limit_s: float, crowded: bool) -> None:
    rows = []
    for index in range(first, first + cases):
        network, faults, overrides = (crowded_case if crowded else hard_case)(index)
        options = RestorationOptions.for_network(network, **overrides)
        result = solve(RestorationProblem(Present.normal(network), faults), options)
        plan, longer = result.plans[0], replace(options, seed=1, effort=LONGER)
        planner = Planner(
            result.outage, longer, Clock(None), only_cheapest=True, cores=usable_cores()
        )
        planner.history.append((0.0, plan.cost.total))
        clock = Clock(None, limit_s)
        proof = prove(result.outage, options, plan.cost.total, plan.state, clock, planner.adopt)
        if not proof.optimal:
            for _ in planner.search():
                pass
        known = planner.history[-1][1]
        gap = (plan.cost.total - known) / max(known, 1)
        rows.append((gap, proof.optimal, result.history[-1][0], result.seconds))
        print(f"{network.name:24} gap {gap:7.3%}  proved {proof.optimal}", flush=True)
    gap, proved, best_s, done_s = np.array(rows).T
    for label, group in {"all": proved >= 0, "proved": proved > 0}.items():
        print(
            f"{label}: best known in {(gap[group] < 1e-6).sum()} of {group.sum()}; over 1% dearer "
            f"in {(gap[group] > 0.01).sum()}, worst {gap[group].max():.1%}; ms to the best cost "
            f"{spread(best_s[group])}, to the whole list {spread(done_s[group])}"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("speed", "quality", "crowded"))
    parser.add_argument("--first", type=int, default=FIRST_UNSEEN_CASE)
    parser.add_argument("--cases", type=int, default=216)
    parser.add_argument("--limit", type=float, default=2, help="seconds for each proof")
    arguments = parser.parse_args()
    if arguments.part == "speed":
        speed()
    else:
        quality(arguments.first, arguments.cases, arguments.limit, arguments.part == "crowded")
