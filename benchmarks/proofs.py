"""The restoration search against its proofs and SCIP's plain cone model, in CPU seconds.

python -m benchmarks.proofs [--cases 36] [--first 0] [--limit 30] [--no-peer] [--largest]
"""

import argparse
import statistics
from contextlib import suppress
from dataclasses import dataclass

from benchmarks import plain_cone
from benchmarks.cpu_time import cpu_clocks
from benchmarks.hard_cases import SAMPLES, hard_case
from core.errors import NoSafeSequenceError
from core.monitor import Clock
from core.network.state import State
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.restoration.planner.plans import plan_from_state
from core.restoration.problem import RestorationProblem
from core.restoration.proof import prove
from core.restoration.study import solve


@dataclass(frozen=True)
class Case:
    name: str
    searched: float  # the search's cost
    search_s: float  # when it reached that
    best: float  # after the proof
    lower_bound: float
    proven: bool
    proof_s: float
    peer: plain_cone.Outcome | None

    @property
    def matched(self) -> bool:
        return self.searched <= self.best * (1 + 1e-7)

    @property
    def sooner(self) -> float:
        """SCIP's time to the best cost, or its whole time if it never got there, over ours."""
        assert self.peer
        peer_s = self.peer.seconds_to(self.best)
        return (
            (self.peer.seconds if peer_s is None else peer_s) / self.search_s if self.matched else 0
        )

    def __str__(self) -> str:
        text = (
            f"{self.name:22} search {self.searched:9.2f} at {1000 * self.search_s:6.1f} ms | "
            f"best {self.best:9.2f}, bound {self.lower_bound:9.2f} in {self.proof_s:5.1f} s"
        )
        if peer := self.peer:
            text += (
                f" | SCIP {peer.cost:9.2f}, bound {peer.lower_bound:9.2f} in {peer.seconds:5.1f} s"
            )
        return text + ("" if self.matched else "  MISSED")


def measure(index: int, limit_s: float, with_peer: bool) -> Case:
    network, faults, overrides = hard_case(index)
    options = RestorationOptions.for_network(network, **overrides)
    result = solve(RestorationProblem(Present.normal(network), faults), options)
    plan, clock = result.plans[0], Clock(None, limit_s)
    cost = plan.cost.total
    search_s = next(s for s, found in result.history if found <= cost * (1 + 1e-7) + 1e-9)
    costs = [cost]

    def accept(state: State) -> float | None:
        with suppress(NoSafeSequenceError):
            costs.append(plan_from_state(result.outage, state, options).cost.total)
            return costs[-1]
        return None

    proof = prove(result.outage, options, cost, plan.state, clock, accept)
    proof_s = clock.seconds
    peer = plain_cone.restore(result.outage, options, limit_s) if with_peer else None
    bound = proof.lower_bound or 0.0
    return Case(network.name, cost, search_s, min(costs), bound, proof.optimal, proof_s, peer)


def summarise(cases: list[Case]) -> None:
    proven = [case for case in cases if case.proven]
    print(f"\nProven optimal: {len(proven)} of {len(cases)}")
    print(f"Gap under 2%: {sum(case.lower_bound >= 0.98 * case.best for case in cases)}")
    print(f"Median time of the proof: {statistics.median(case.proof_s for case in cases):.2f} s")
    print(f"The search had the best known plan in {sum(case.matched for case in cases)}")
    if peers := [case.peer for case in cases if case.peer]:
        print(f"SCIP alone proved {sum(peer.proven for peer in peers)}", end="")
        print(f", in a median {statistics.median(peer.seconds for peer in peers):.2f} s")
        ratio = statistics.median(case.sooner for case in cases)
        print(f"Median time to the best plan, SCIP's over the search's: {ratio:,.0f} or more")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=36)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--limit", type=float, default=30.0, help="seconds for each solver")
    parser.add_argument("--no-peer", dest="peer", action="store_false")
    parser.add_argument("--largest", action="store_true", help="only those of 118 and 136 buses")
    arguments = parser.parse_args()
    cases = []
    with cpu_clocks():
        for index in range(arguments.first, arguments.first + arguments.cases):
            if not arguments.largest or index % len(SAMPLES) >= len(SAMPLES) - 2:
                cases.append(measure(index, arguments.limit, arguments.peer))
                print(cases[-1], flush=True)
    summarise(cases)


if __name__ == "__main__":
    main()
