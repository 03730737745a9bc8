"""Overlapping incidents on Oberrhein, their steps interleaved, replayed on the pandapower network.

After each step pandapower says whether a fault is live, a limit is worse, and who is off.
"""

import argparse
import random
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
import pandapower as pp
from pandapower.networks import mv_oberrhein

import core
from benchmarks.replay import Findings, Replay
from core.errors import NoSafeSequenceError
from core.operations import orders
from core.operations.field import Place
from core.operations.room import ControlRoom
from core.operations.watch import watch
from core.restoration.options import RestorationOptions
from core.restoration.study import solve

MOST_TURNS = 200
#: Any of these fails the benchmark.
WRONG = (
    "runs that did not end in the normal state",
    "unknown names",
    "faults energised",
    "limits worse",
    "steps after which the log has others off",
)


class Drill(Replay):
    """One control room, and the field that its steps are carried out in."""

    def run_room(self, room: ControlRoom, lines: list[str], rng: random.Random) -> Counter[str]:
        self.found, self.counts, self.start = Findings(), Counter[str](), self.usual
        for _ in range(MOST_TURNS):
            if lines and (not room.is_under_way or rng.random() < 0.5):
                self._report(room, lines.pop())
            elif room.is_under_way:
                room.select(rng.choice(room.incidents).number)
                self._turn(room, rng.randrange(1, 7))
        is_normal = self.net.switch.closed.equals(self.normal.switch.closed)
        self.counts["runs that did not end in the normal state"] += (
            room.is_under_way or not is_normal
        )
        self.counts["unknown names"] += len(self.found.unknown_name)
        return self.counts

    def _report(self, room: ControlRoom, line: str) -> None:
        before = room.state.closed
        room.add_incident()
        room.place_faults([Place("branch", line)])
        room.begin()
        for device in room.network.devices.ids(before & ~room.state.closed):
            self._take({"action": "open", "device": device})
        self.start = self._solve()

    def _turn(self, room: ControlRoom, steps: int) -> None:
        if room.situation().is_home:
            room.close()
            return
        order = room.current.order
        self.counts["orders stopped, with an alarm"] += bool(room.current.alarm)
        if not (order and order.left and orders.is_current(room)):
            if order and not order.left:  # It had no return, and the repair is finished.
                room.clear_faults(list(room.current.reports))
            situation, room.current.order = room.situation(), None
            if situation.is_home:
                return
            options = RestorationOptions.for_network(room.network)
            try:
                result = solve(situation.problem, options)
            except NoSafeSequenceError:
                if situation.faults or not situation.others:
                    raise
                self.counts["turns on which a return waited for another incident"] += 1
                return
            order = orders.offer(room, result, result.plans[0])
            orders.acknowledge(room, ())
        self.start = self._solve()
        for line in order.left[:steps]:
            orders.tick(room, accepted=True)
            watch(room)
            if [step for step in line.steps if self._take(step.to_json())]:
                warned = any("passes a limit" in text for text in order.plan.order.warnings)
                self._check(room, warned or bool(line.step.caution))

    def _check(self, room: ControlRoom, has_caution: bool) -> None:
        now, counts = self._solve(), self.counts
        counts["steps that change the network"] += 1
        for place in (place for each in room.incidents for place in each.reports):
            self.fault = "line", self.rows["line"][place.id]
            counts["faults energised"] += self._fault_is_live()
        kind = "limits worse, as the order warned" if has_caution else "limits worse"
        counts[kind] += bool(self._worse(now, self.start))
        dark = {
            name for name, row in self.rows["bus"].items() if np.isnan(self.net.res_bus.vm_pu[row])
        }
        counts["steps after which the log has others off"] += dark != room.log.off


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=40)
    parser.add_argument("--incidents", type=int, default=3)
    arguments, total = parser.parse_args(), Counter[str]()
    with warnings.catch_warnings(action="ignore"), tempfile.TemporaryDirectory() as folder:
        net = mv_oberrhein()
        pp.to_json(net, str(path := Path(folder) / "oberrhein.json"))
        network = core.load_network(path)
    options = RestorationOptions.for_network(network)
    for seed in range(arguments.runs):
        drill, rng = Drill(net, options.v_min, options.v_max), random.Random(seed)
        lines = rng.sample(sorted(drill.rows["line"]), arguments.incidents)
        total.update(drill.run_room(ControlRoom(network), lines, rng))
    for what, count in total.items():
        print(f"{count:6,}  {what}")
    sys.exit(any(total[what] for what in WRONG))


if __name__ == "__main__":
    main()
