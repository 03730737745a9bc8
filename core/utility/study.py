"""The run over a whole utility: each group that is not kept yet goes to a worker."""

import json
import math
import time
from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from core.cores import usable_cores
from core.errors import InputError, ReconfigError
from core.formats import limits
from core.formats.bdgd.store import Store
from core.monitor import Clock, Monitor
from core.reliability_indices.rates import no_rates
from core.text import duration, from_recipe, number, tr
from core.utility.finding.models import Holdings
from core.utility.groups import Group, groups_of
from core.utility.kept import Kept
from core.utility.reliability import UtilityReliability
from core.utility.request import Request, preparing
from core.utility.result import Outcome, UtilityResult
from core.utility.screening import UtilityScreening
from core.utility.work import GroupWorker
from core.workers.base import WorkerDied, Workers
from core.workers.choice import workers_at

WAIT_S, RESULT_EVERY_S = 0.05, 1.0
_RESULTS = {"screen": UtilityScreening, "reliability": UtilityReliability}


def solve(
    holdings: Holdings,
    request: Request,
    monitor: Monitor | None = None,
    worker: type[GroupWorker] = GroupWorker,
    result_class: type[UtilityResult] | None = None,
) -> UtilityResult:
    """A run that is cancelled, or out of time, returns the groups that are finished.

    It raises `InputError` only if the request is wrong, or if every group fails.
    """
    request = _checked(holdings, request)
    kept, set_up = Kept(request.keep), partial(worker, request, request.for_groups())
    with workers_at(request.scheduler, set_up) as workers:
        groups, left_out = groups_of(
            holdings,
            request,
            kept,
            lambda name: preparing(monitor, tr("Looking through {name}…", name=name)),
        )
        if not groups:
            raise InputError(tr("{path} holds no model.", path=holdings.path))
        result_class = result_class or _RESULTS[request.study]
        empty = result_class(holdings.path.name, request, (), kept, left_out, 0.0)
        result = _Run(groups, empty, workers, monitor).finish()
    if all(outcome.status != "not_studied" for outcome in result.outcomes):
        for folder in {group.store for group in groups if group.store}:
            Store(folder).remove()
    if all(outcome.error for outcome in result.outcomes):
        first = result.outcomes[0]
        text = tr(
            "No group could be studied. {name}: {cause}", name=first.group.name, cause=first.error
        )
        raise InputError(text)
    return result


def _checked(holdings: Holdings, request: Request) -> Request:
    """Refuse at once what every group would refuse, and fix what depends on the time or place."""
    options = request.options()
    chosen = {name: getattr(options, name) for name in request.chosen}
    has_rates = any(map(chosen.get, ("line_failures", "transformer_failures", "fit")))
    is_bdgd = bool(holdings.models) and all(model.is_split for model in holdings.models)
    if request.study == "reliability" and is_bdgd and not has_rates:
        raise no_rates(holdings.path.name)
    profiles = None if request.profiles is None else Path(request.profiles).absolute()
    if profiles and not profiles.is_file():
        limits.check_file(profiles)
    return replace(request, chosen=chosen, profiles=profiles)


class _Run:
    def __init__(
        self, groups: list[Group], empty: UtilityResult, workers: Workers, monitor: Monitor | None
    ) -> None:
        self._empty, self._kept, self._workers = empty, empty.kept, workers
        self._outcomes: dict[Group, Outcome] = {}
        for group in groups:
            preparing(monitor, tr("Looking for groups that are finished already…"))
            was_kept = empty.request.reuses_groups and not group.error and self._kept.has(group.key)
            summary = self._kept.read(group.key, "summary") if was_kept else {}
            self._outcomes[group] = Outcome(group, summary, group.error, was_kept)
        # The largest go first, so that none is left to run alone at the end.
        left = [each.group for each in self._outcomes.values() if each.status == "not_studied"]
        self._waiting = deque(sorted(left, key=lambda group: -group.size_bytes))
        self._running: dict[Future[Any], tuple[Group, float]] = {}
        options = empty.request.options()
        cores = options.workers or usable_cores()
        self._starts_left = self._most = min(cores, len(left))
        self._cores_each = cores // max(self._most, 1) if workers.is_local else 1
        self._total_bytes = sum(group.size_bytes for group in groups)
        self._left_bytes = sum(group.size_bytes for group in left)
        self._timed_bytes = self._timed_s = 0.0
        self._is_news, self._shown_s = True, -math.inf
        self._clock = Clock(monitor, options.time_limit)

    def finish(self) -> UtilityResult:
        while (self._waiting or self._running) and not self._clock.must_stop:
            self._send()
            self._report()
            if not self._running:
                time.sleep(WAIT_S)
            for future in wait(self._running, WAIT_S, FIRST_COMPLETED).done:
                self._receive(future)
        return self._result()

    def _send(self) -> None:
        """A worker that takes a group to its death is replaced. One that never starts is not."""
        workers = self._workers
        wanted = min(self._most, len(self._waiting) + len(self._running))
        while self._starts_left and workers.count < wanted and workers.is_local:
            self._starts_left -= 1
            try:
                workers.add()
            except WorkerDied:
                if not workers.count:
                    raise
        if workers.is_local and self._waiting and not workers.count:
            raise ReconfigError(tr("The worker processes end as soon as they start."))
        while self._waiting and len(self._running) < workers.ready:
            group = self._waiting.popleft()
            future = workers.submit(GroupWorker.study, group, self._cores_each)
            self._running[future], self._is_news = (group, self._clock.seconds), True

    def _receive(self, future: Future[Any]) -> None:
        group, began_s = self._running.pop(future)
        self._left_bytes, self._is_news = self._left_bytes - group.size_bytes, True
        try:
            reply = self._workers.result(future)
        except WorkerDied as error:
            self._outcomes[group] = Outcome(group, error=str(error))
            self._starts_left += 1
            return
        if isinstance(reply, str):
            self._outcomes[group] = Outcome(group, error=json.loads(reply, object_hook=from_recipe))
            return
        self._kept.save(group.key, reply)
        self._outcomes[group] = Outcome(group, self._kept.read(group.key, "summary"))
        self._timed_bytes += group.size_bytes
        self._timed_s += self._clock.seconds - began_s

    def _result(self) -> UtilityResult:
        outcomes = tuple(self._outcomes.values())
        return replace(self._empty, outcomes=outcomes, seconds=self._clock.seconds)

    def _report(self) -> None:
        clock, count, interim = self._clock, len(self._outcomes), None
        done = count - len(self._waiting) - len(self._running)
        message = tr("{done} of {count} groups done", done=number(done), count=number(count))
        if self._timed_bytes and (left_s := self._left_s()) > 0:  # Else the last have overrun.
            message = tr("{done}, about {time} left", done=message, time=duration(left_s))
        is_due = self._is_news and clock.seconds - self._shown_s >= RESULT_EVERY_S
        if is_due and clock.monitor.wants_results:
            begun = {
                group: Outcome(group, is_under_way=True) for group, _ in self._running.values()
            }
            interim = replace(self._result(), outcomes=tuple((self._outcomes | begun).values()))
            self._is_news, self._shown_s = False, clock.seconds
        fraction = min(max(1 - self._left_bytes / self._total_bytes, 0), 1)
        clock.report(fraction=fraction, message=message, result=interim)

    def _left_s(self) -> float:
        """Each group is taken to need the time for its size that the finished ones did."""
        pace, now_s = self._timed_s / self._timed_bytes, self._clock.seconds
        running = self._running.values()
        rests = [max(pace * group.size_bytes - (now_s - began_s), 0) for group, began_s in running]
        waiting_bytes = self._left_bytes - sum(group.size_bytes for group, _ in running)
        shared_s = (pace * waiting_bytes + sum(rests)) / max(self._workers.count, 1)
        limit_s = self._clock.time_limit_s
        return min(max([shared_s, *rests]), math.inf if limit_s is None else limit_s - now_s)
