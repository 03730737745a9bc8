"""Which crew takes each step, and when. Steps keep their order; only journeys overlap."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from core.network.model import Network
from core.outage.crews import Crews
from core.switching.order.steps import Step

#: The rosters that are followed at once.
WIDTH = 24
_OPERATED = ("open", "close", "energise", "de_energise", "hold_tap", "release_tap")


class _Crew(NamedTuple):
    bus: str
    free_minute: float = 0.0
    at: str = ""  # the device or zone where it is ready
    stands_by: bool = False  # it must stay until it has operated that device


class _Roster(NamedTuple):
    cost: float
    minute: float
    crews: tuple[_Crew, ...]
    #: For each step: its crew, journey and minute. None for a hold that no crew is free for.
    taken: tuple[tuple[int | None, float, float] | None, ...] = ()


def shared(network: Network, crews: Crews, steps: Sequence[Step]) -> list[Step | None]:
    """For the least time in the dark, and then the earliest end."""
    restored = [step.restored_customers + 1e-6 * step.restored_kw for step in steps]
    rosters = [_Roster(0.0, 0.0, tuple(map(_Crew, crews.starts)))]
    most, before = max(restored, default=0.0), 0.0
    for index in range(len(steps)):
        weight, before = most - before + 1e-9, restored[index]
        found: dict[tuple[_Crew, ...], _Roster] = {}
        grown = (new for old in rosters for new in _next(network, crews, old, steps, index, weight))
        for roster in sorted(grown, key=lambda each: each[:2]):
            found.setdefault(tuple(sorted(roster.crews)), roster)
        rosters = list(found.values())[:WIDTH]
    return [
        taken and replace(step, crew=taken[0], travel_minutes=taken[1], minute=taken[2])
        for step, taken in zip(steps, rosters[0].taken, strict=True)
    ]


def place_of(network: Network, step: Step) -> str:
    """The bus that a crew goes to."""
    if step.at_bus:
        return step.at_bus
    if step.table == "generators":
        return network.buses.id[network.generators.bus[network.generators.index[step.target]]]
    if step.table != "branches" and step.target in network.buses.index:
        return step.target
    return network.buses.id[network.branches.from_bus[network.branches.index[step.target]]]


def _next(
    network: Network, crews: Crews, old: _Roster, steps: Sequence[Step], index: int, weight: float
) -> Iterator[_Roster]:
    step, options = steps[index], crews.options
    earliest, job = (
        old.minute + options.remote_minutes * (step.action in _OPERATED),
        step.device or step.target,
    )

    def after(minute: float, teams: tuple[_Crew, ...], taken: tuple[int | None, float]) -> _Roster:
        cost = old.cost + weight * (minute - old.minute)
        return _Roster(cost, minute, teams, (*old.taken, (*taken, minute)))

    if step.remote:
        yield after(earliest, old.crews, (None, 0.0))
        return
    free = [at for at, crew in enumerate(old.crews) if not crew.stands_by]
    if step.confirm == "crew" and len(free) <= _is_needed_meanwhile(steps[index:], old.crews):
        yield old._replace(taken=(*old.taken, None))
        return
    there = [at for at, crew in enumerate(old.crews) if crew.at == job]
    there = [at for at in there if at not in free] or there
    for at in there[:1] or free or range(len(old.crews)):
        crew, bus = old.crews[at], place_of(network, step)
        travel = crews.travel_minutes(crew.bus, bus)
        ready = crew.free_minute + (travel + options.site_minutes) * (not there)
        crew = _Crew(bus, minute := max(earliest, ready), job, step.confirm == "crew")
        yield after(minute, (*old.crews[:at], crew, *old.crews[at + 1 :]), (at + 1, travel))


def _is_needed_meanwhile(steps: Sequence[Step], crews: Sequence[_Crew]) -> bool:
    """Whether a crew has to go elsewhere between a hold and the operation that it is for."""
    manned = {crew.at for crew in crews if crew.stands_by}
    for step in steps[1:]:
        if step.device == steps[0].device:
            break
        if not (step.remote or step.confirm == "crew" or step.device in manned):
            return True
    return False
