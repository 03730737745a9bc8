"""The screening study: restore every single fault, on all cores."""

from core.monitor import Monitor
from core.network.model import Flags, Network
from core.screening.options import ScreeningOptions
from core.screening.outcome import Failure, Outcome
from core.screening.problem import list_cases
from core.screening.result import ScreeningResult, Survey
from core.screening.runner import Runner, make_batches
from core.screening.search import Screener

#: Interim results come less often in a large network, where they take longer to show.
RESULT_EVERY_S, RESULT_S_PER_CASE = 0.4, 0.0005


def solve(
    network: Network,
    options: ScreeningOptions,
    monitor: Monitor | None = None,
    scheduler: str | None = None,
    among: Flags | bool = True,
) -> ScreeningResult:
    """Screen every fault. A run that is cancelled or out of time returns those that it finished.

    `among` marks what may be faulted: the buses, then the branches.
    """
    with Runner(Screener, network, options, monitor, scheduler) as runner:
        return _screened(runner, network, options, among)


def _screened(
    runner: Runner, network: Network, options: ScreeningOptions, among: Flags | bool
) -> ScreeningResult:
    cases, case_of = list_cases(runner.planner.feeders[0], options.faults, options.feeder, among)
    clock, factors, shown_s = runner.clock, options.load_factors, runner.clock.seconds

    def survey(at: int) -> Survey:
        own = {index: each for (of, index), each in runner.found.items() if of == at}
        outcomes = {index: each for index, each in own.items() if isinstance(each, Outcome)}
        failures = {index: each for index, each in own.items() if isinstance(each, Failure)}
        return Survey(network, cases, factors[at], outcomes, failures)

    def result() -> ScreeningResult:
        surveys = tuple(map(survey, range(len(factors))))
        return ScreeningResult(network, options, cases, case_of, surveys, clock.seconds)

    def report() -> None:
        nonlocal shown_s
        interim, pause_s = None, RESULT_EVERY_S + RESULT_S_PER_CASE * runner.done
        if clock.monitor.wants_results and clock.seconds - shown_s >= pause_s:
            interim, shown_s = result(), clock.seconds
        done = sum(len(cases[index].ids) for _, index in runner.found)
        runner.report_faults(done, int((case_of >= 0).sum()) * len(factors), interim)

    runner.run(make_batches(cases, len(factors)), report)
    return result()
