"""The search for the best schedule, and for what one more crew or generator would save."""

import math
from collections.abc import Callable
from dataclasses import replace

from core.monitor import Clock, Monitor
from core.storms.schedule.annealing import Annealer
from core.storms.schedule.bound.proof import lower_bound
from core.storms.schedule.model import (
    Block,
    Crew,
    Gate,
    Job,
    Model,
    Routes,
    Schedule,
)
from core.storms.schedule.rules import RULES, dispatch, rho_factors
from core.storms.schedule.timing import with_stays
from core.text import tr

#: The work of a search grows with the cube of the jobs at first, and then in proportion.
WORK_PER_CUBE = 300_000
BASE_WORK, WORK_PER_JOB, MOST_WORK = 80e6, 7e6, 2.5e9
#: A walk needs about this much work for each pair of jobs. More work is better spent on more walks.
WALK_PER_PAIR = 12_000
#: Temperatures, as shares of the cost for each repair. A warm walk keeps most of its start.
HOT, WARM, COLD, FROZEN = 0.35, 0.05, 0.01, 0.0001
#: Shares of the work: for each rule's switching, and for one more crew or generator.
RULE_SHARE, ANOTHER_SHARE = 0.04, 0.15
#: Each crew that is taken off its way must save this share of the loss that is still to come. With
#: more crews than `REDIRECT_CREWS`, it is that share of so many crews' part of the loss.
REDIRECT_PERCENT, REDIRECT_CREWS = 2.0, 5


class _ScheduleSearch:
    """The search for the crews' routes, within the amount of work that `effort` allows."""

    def __init__(self, model: Model, monitor: Monitor | None, seed: int, effort: float) -> None:
        self.model, self.clock = model, Clock(monitor)
        self.annealer = Annealer(model, seed, self.clock.monitor, self._tell)
        self.repairs = max(sum(not job.optional for job in model.jobs), 1)
        others = len(model.jobs) + min(len(model.sites), self.repairs) - self.repairs
        self.size = self.repairs + max(others, 0) / 3
        work = min(WORK_PER_CUBE * self.size**3, BASE_WORK + WORK_PER_JOB * self.size, MOST_WORK)
        self.work, self.done = effort * work, 0

    def _tell(self, work: int) -> None:
        self.done += work
        self.clock.report(
            fraction=min(self.done / max(self.work, 1), 1.0), message=tr("Scheduling the crews")
        )

    def dispatched(self, earlier: Routes = ()) -> Routes:
        return dispatch(self.model, self.annealer.arrays, rho_factors(self.model), earlier)

    def price_redirecting(self, routes: Routes, percent: float) -> float:
        crews, blocks = self.model.crews, self.model.blocks
        now = min((crew.from_min for crew in crews), default=0.0)
        back = zip(blocks, self.annealer.schedule(routes).block_min.tolist(), strict=True)
        to_come = sum(block.weight * (at - now) for block, at in back if now < at < math.inf)
        share = REDIRECT_CREWS / max(len(crews), REDIRECT_CREWS)
        self.annealer.arrays.run["redirect"] = price = percent / 100 * share * to_come
        return price

    def walk(
        self, routes: Routes, work: float, hot: float, cold: float, fixed: bool = False
    ) -> Routes:
        scale = max(self.annealer.schedule(routes).cost / self.repairs, self.annealer.slight)
        return self.annealer.run(routes, work, hot * scale, cold * scale, fixed)

    def polish(self, routes: Routes, work: float, fixed: bool = False) -> Routes:
        """Take every small gain, and then put in order the repairs that nobody waits for."""
        slight = self.annealer.slight
        minutes = max(sum(job.minutes for job in self.model.jobs) / self.repairs, 1.0)
        routes = self.walk(routes, 0.7 * work, COLD, FROZEN, fixed)
        return self.annealer.run(routes, 0.3 * work, 0.2 * slight * minutes, 0.01 * slight, fixed)

    def rules(self) -> dict[str, Routes]:
        found = {}
        for name, priority in RULES.items():
            routes = dispatch(self.model, self.annealer.arrays, priority(self.model))
            if self.annealer.has_choices:
                routes = self.walk(routes, 0.7 * RULE_SHARE * self.work, WARM, COLD, fixed=True)
                routes = self.polish(routes, 0.3 * RULE_SHARE * self.work, fixed=True)
            found[name] = routes
        return found

    def improve(self, start: Routes, hot: float) -> Routes:
        """Walk from the start, several times if the work allows, and then on from the best."""
        work = self.work - self.done
        walks = int(0.75 * work / (WALK_PER_PAIR * self.size**2))
        if walks < 2:
            return self.polish(self.walk(start, 0.85 * work, hot, COLD), 0.15 * work)
        each = 0.75 * work / walks
        found = [
            self.walk(self.walk(start, 0.9 * each, HOT, COLD), 0.1 * each, COLD, FROZEN)
            for _ in range(walks)
            if not self.clock.monitor.cancelled
        ]
        best = min([start, *found], key=self.annealer.value)
        return self.polish(self.walk(best, 0.15 * work, WARM, COLD), 0.1 * work)


def solve(
    model: Model,
    monitor: Monitor | None = None,
    *,
    seed: int = 0,
    effort: float = 1.0,
    earlier: Routes | None = None,
    redirect_percent: float = REDIRECT_PERCENT,
    found: Callable[[Schedule], None] | None = None,
) -> Schedule:
    """Return the best schedule that is found, with those of the usual rules, which are no better.

    `found` is given a first schedule at once. The work is in proportion to `effort`. The `earlier`
    routes, in this model's positions, may lack jobs. They are kept unless others are better by a
    quarter of what it takes to redirect a crew.
    """
    search = _ScheduleSearch(model, monitor, seed, effort)
    annealer = search.annealer
    kept = [] if earlier is None else [search.dispatched(earlier)]
    if found:
        found(annealer.schedule(kept[0] if kept else search.dispatched()))
    rules = search.rules()
    start = min([*kept, *rules.values()], key=annealer.value)
    price = search.price_redirecting(start, redirect_percent)
    if kept:
        kept.append(search.walk(kept[0], RULE_SHARE * search.work, FROZEN, FROZEN))
    best = search.improve(min([start, *kept], key=annealer.value), HOT)
    enough = min(annealer.value(best) + price / 4, *map(annealer.value, rules.values()))
    best = next((routes for routes in kept if annealer.value(routes) <= enough), best)
    by_rule = {name: annealer.schedule(routes) for name, routes in rules.items()}
    return replace(annealer.schedule(best), rules=by_rule)


def with_another_crew(
    model: Model,
    schedule: Schedule,
    crew: Crew | None = None,
    monitor: Monitor | None = None,
    *,
    seed: int = 0,
    effort: float = 1.0,
) -> Schedule:
    """Improve a schedule with one more crew: by default, one with every skill beside the first."""
    crew = crew or replace(model.crews[0], skills=None, begun=None, heading=None)
    larger = replace(model, crews=(*model.crews, crew))
    routes = with_stays(larger, (*schedule.routes, ()), schedule.stays)
    return _resumed(larger, routes, monitor, seed, effort)


def with_another_generator(
    model: Model,
    schedule: Schedule,
    like: int = 0,
    monitor: Monitor | None = None,
    *,
    seed: int = 0,
    effort: float = 1.0,
) -> Schedule:
    """Improve a schedule with one more generator, which is like one of the model's."""
    added = len(model.generators)
    sites = tuple(
        replace(site, generators=(*site.generators, added)) if like in site.generators else site
        for site in model.sites
    )
    larger = replace(model, generators=(*model.generators, model.generators[like]), sites=sites)
    routes = with_stays(larger, schedule.routes, schedule.stays)
    return _resumed(larger, routes, monitor, seed, effort)


def _resumed(
    model: Model, routes: Routes, monitor: Monitor | None, seed: int, effort: float
) -> Schedule:
    search = _ScheduleSearch(model, monitor, seed, ANOTHER_SHARE * effort)
    search.price_redirecting(routes, REDIRECT_PERCENT)
    return search.annealer.schedule(search.improve(routes, WARM))


def warm_up() -> None:
    """Compile the kernels."""
    jobs, gates = (Job(1.0), Job(2.0)), (Gate(ends=(0, 1)),)
    model = Model(jobs, (Crew(),), gates, (Block(1.0, 0),))
    lower_bound(model, solve(model, effort=0.01))
