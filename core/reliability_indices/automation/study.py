"""The automation study: which manual devices to make remote, and where to add a switch."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from core.errors import InputError
from core.monitor import Monitor
from core.network.model import Network
from core.reliability_indices.automation.options import AutomationOptions
from core.reliability_indices.automation.places import try_new_switch
from core.reliability_indices.automation.result import AutomationResult, Place, Solution
from core.reliability_indices.automation.search import DeviceSearch
from core.reliability_indices.automation.trials import NONE, Choice, Stopped, Trials
from core.reliability_indices.problem import Problem, check_inputs
from core.reliability_indices.result import Indices
from core.reliability_indices.study import covered, notes_on, survey_all
from core.reliability_indices.waits import WaitPlanner
from core.screening.runner import Runner
from core.text import number, tr

MOST_SOLUTIONS = 5
#: How many more places for a new switch are tried than are listed.
SPARE_PLACES = 2


def solve(
    network: Network, options: AutomationOptions, monitor: Monitor | None = None
) -> AutomationResult:
    """Choose the devices. A stopped run gives the best choice of the size that it reached."""
    check_inputs(network, options)
    plain = replace(options, savings=False, compare_load_factor=None)
    by_energy = options.objective == "ens"
    places: list[Place] = []
    with Runner(WaitPlanner, network, plain, monitor) as runner:
        problem = Problem(network, plain, runner.planner)
        if covered(problem, base := survey_all(runner, problem)) < 1:
            raise InputError(tr("It was stopped before it had today's indices."))
        trials, notes = Trials(runner, problem, base), list(notes_on(problem, base))
        search = DeviceSearch(trials, options.units, by_energy, options.effort)
        trials.try_all([NONE])
        trials.report = lambda: runner.clock.report(
            fraction=min((trials.planned + runner.done) / (search.budget + 2 * len(base)), 1),
            message=tr("Choices tried: {count}", count=number(len(trials.known) - 1)),
        )
        with suppress(Stopped):
            search.run()
            _confirm_best(search)
            tries = options.places and options.places + SPARE_PLACES
            for branch in islice(search.estimator.places(), tries):
                places.append(try_new_switch(trials, branch))
        notes += _notes(search, options, runner.clock.must_stop)
    curve, other = search.curve(), problem.other_indices()
    # Devices that no order needs make up the number.
    idle = np.setdiff1d(np.flatnonzero(trials.manual), trials.candidates).tolist()
    idle = idle[: options.units - search.units]

    def solution(choice: Choice, more: list[int]) -> Solution:
        ids = tuple(network.devices.ids(sorted([*choice, *more])))
        return Solution(ids, Indices(*(trials.known[choice] + other).tolist()))

    places.sort(key=lambda each: each.indices.ens_kwh if by_energy else each.indices.saidi_h)
    best = search.ranked(len(curve[-1]))[:MOST_SOLUTIONS] if curve[-1] or idle else []
    return AutomationResult(
        network,
        options,
        tuple(solution(choice, idle) for choice in best),
        tuple(solution(choice, []) for choice in curve),
        tuple(places[: options.places]),
        search.exhaustive,
        bool(problem.rates.assumed),
        tuple(notes),
        runner.clock.seconds,
        bool(problem.rates.fitted),
    )


def _confirm_best(search: DeviceSearch) -> None:
    """Plan every fault for the best choice, so that adopting it gives just the indices shown."""
    confirmed = {NONE}
    while (best := search.ranked(search.units)[0]) not in confirmed:
        search.trials.known[best] = search.trials.whole(best)
        confirmed.add(best)


def _notes(search: DeviceSearch, options: AutomationOptions, stopped: bool) -> list[str]:
    notes = [tr("The search was stopped early: a better choice may exist.")] * stopped
    if not search.trials.manual.any():
        notes.append(tr("No device is manual, but for fuses and locked ones."))
    elif search.units < options.units:
        notes.append(tr("Manual devices that can make a difference: {count}.", count=search.units))
    if options.switching_minutes is not None:
        notes.append(tr("With a fixed switching time, remote control gains nothing."))
    return notes
