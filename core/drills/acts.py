"""The record of a drill: its scenario, and what the trainee did and when. All else is replayed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from core.codec import decode, encode, encode_sparse
from core.drills.scenario import Scenario, indicators_of, reading
from core.network.faults import Faults
from core.network.infeeds import touching
from core.network.model import Network
from core.operations.field import as_places
from core.operations.saved_log import read_time
from core.switching.order.saved import steps_from_json
from core.switching.order.steps import Step
from core.switching.writing.wording import Line, instruction
from core.text import listing, tr

#: - `step`: the `steps` are sent to the field, from an order or by the trainee's own hand. A
#:   permit's zone is around the one bus or branch among its `buses` and `branches`.
#: - `read`, `patrol`: a crew is sent to the indicator `id`, or to the `buses` and `branches`.
#: - `recall`: the act of the number `recalls` is called off.
#: - `withdraw`: the clue of the kind `clue` on `id`, or on those places, is doubted.
#: - `place`: the trainee takes the incident's faults to be just those places.
ActKind = Literal["step", "read", "patrol", "recall", "withdraw", "place"]
#: All that the field needs of a step.
_OF_A_STEP = (
    *("action", "target", "stage", "device", "at_bus", "confirm", "remote", "test", "text"),
    *("p_kw", "q_kvar", "grid_forming", "automatic", "follows", "ratio", "replaces_fuse"),
)


@dataclass(frozen=True)
class Act:
    kind: ActKind
    minute: float = 0.0
    incident: int = 0
    steps: tuple[Step, ...] = ()
    order: str = ""  # the number of the verified order that the steps are a line of
    line: int = 0
    id: str = ""
    buses: tuple[str, ...] = ()
    branches: tuple[str, ...] = ()
    clue: str = ""
    recalls: int = 0

    @property
    def step(self) -> Step:
        return self.steps[-1]

    @property
    def places(self) -> Faults:
        return Faults(self.buses, self.branches)

    @property
    def deed(self) -> object:
        """Equal for acts that do the same, at whatever time and under whatever order."""
        steps = [(s.action, s.target, s.device, s.confirm, s.remote, s.p_kw) for s in self.steps]
        return self.kind, steps, self.id, {*self.buses}, {*self.branches}, self.recalls

    def text(self, network: Network) -> str:
        if self.steps and self.step.confirm == "permit":
            return tr("Issue the permit for the zone around {id}", id=self.step.target)
        if self.steps and self.step.confirm == "clear":
            return tr("Take back the permit for the zone around {id}", id=self.step.target)
        if self.kind == "step":
            text, step = instruction(network, Line(self.line, self.steps, 0)), self.step
            is_switched = step.action in ("open", "close") and not step.remote
            is_by_hand = (
                is_switched and network.devices.remote[network.devices.index[step.device or ""]]
            )
            return tr("{what}, by hand", what=text) if is_by_hand else text
        if self.kind == "read":
            return tr("Read the indicator at {id}", id=self.id)
        if self.kind == "patrol" and len(self.branches) > 4:
            nodes = np.zeros(len(network.buses) + len(network.branches), bool)
            nodes[self.places.nodes(network)] = True
            if switches := network.devices.ids(touching(network, nodes)):
                return tr("Patrol the lines at {ids}", ids=listing(switches, 4))
        if self.kind == "patrol":
            is_closed, index = network.branches.closed, network.branches.index
            lines = sorted(self.branches, key=lambda name: not is_closed[index[name]])  # Ties last.
            return tr("Patrol {places}", places=listing(lines or self.buses, 4))
        if self.kind == "recall":
            return tr("Call off action {number}", number=self.recalls)
        if self.kind == "withdraw":
            about = self.id or listing(self.branches or self.buses, 4) or tr("Fault current")
            return tr("Withdraw the clue on {places}", places=about)
        if places := listing((place.name for place in as_places(self.places)), 4):
            return tr("Take the fault to be on {places}", places=places)
        return tr("Take incident {number} to have no fault", number=self.incident)

    def to_json(self) -> dict[str, Any]:
        steps = [
            {key: value for key, value in encode_sparse(step).items() if key in _OF_A_STEP}
            for step in self.steps
        ]
        return encode_sparse(replace(self, steps=())) | ({"steps": steps} if steps else {})

    @classmethod
    def from_json(cls, network: Network, saved: Mapping[str, Any]) -> "Act":
        """Return the act. Call it inside `reading`, which reports a damaged record."""
        steps = steps_from_json(network, saved.get("steps", ()))
        act = decode(cls, saved, steps=steps)
        places, is_permit = as_places(act.places), bool(steps) and steps[-1].confirm == "permit"
        is_known = all(place.is_in(network) for place in places)
        is_known &= bool(places) or not (is_permit or act.kind == "patrol")
        is_known &= act.kind != "read" or act.id in indicators_of(network)
        if (act.kind == "step") != bool(steps) or not is_known:
            raise ValueError(act.kind)
        return act


def for_the_field(step: Step) -> Step:
    """Return a step without its order's figures and notes."""
    return Step(**{key: vars(step)[key] for key in _OF_A_STEP})


@dataclass(frozen=True, eq=False)
class Attempt:
    """One trainee's play of a scenario so far. It never changes, so any thread may read it."""

    network: Network
    scenario: Scenario
    began: datetime
    acts: tuple[Act, ...] = ()
    minute: float = 0.0
    is_finished: bool = False  # the trainee has ended it
    trainee: str = ""
    rewinds: tuple[float, ...] = ()  # each minute to which it was taken back
    advised: int = 0  # how many of the acts were left to the adviser
    played: datetime | None = None  # when its last act was really taken

    def time_at(self, minute: float) -> datetime:
        return self.began + timedelta(seconds=round(60 * minute))

    def until(self, count: int, minute: float | None = None) -> "Attempt":
        """Return it after its first acts, by default at the minute of the next."""
        acts = self.acts[:count]
        first = acts[-1].minute if acts else 0.0
        last = self.acts[count].minute if count < len(self.acts) else self.minute
        minute = last if minute is None else min(max(minute, first), last)
        return replace(
            self, acts=acts, minute=minute, is_finished=False, advised=min(self.advised, count)
        )

    def to_json(self, sealed: str) -> dict[str, Any]:
        return {
            "scenario": sealed,
            "began": self.began.isoformat(),
            "time": self.time_at(self.minute).isoformat(),
            "minute": float(self.minute),
            "finished": self.is_finished,
            "trainee": self.trainee,
            "rewinds": encode(self.rewinds),
            "advised": self.advised,
            "played": self.played and self.played.isoformat(),
            "acts": [act.to_json() for act in self.acts],
        }

    @classmethod
    def from_json(cls, network: Network, saved: Mapping[str, Any]) -> "Attempt":
        with reading():
            scenario = Scenario.unsealed(network, saved["scenario"])
            acts = tuple(Act.from_json(network, each) for each in saved["acts"])
            times = [0, *(act.minute for act in acts), decode(float, saved["minute"])]
            times.append(scenario.minutes_for(scenario.options_for(network)))
            if not all(one <= other for one, other in pairwise(times)):
                raise ValueError(times)
            return decode(
                cls,
                {**saved, "is_finished": saved["finished"]},
                network=network,
                scenario=scenario,
                began=read_time(saved["began"]),
                acts=acts,
                played=read_time(saved["played"]) if saved.get("played") else None,
            )
