"""The reliability study plans each fault that can happen, and weighs it by its failure rate."""

import numpy as np

from core.monitor import Monitor
from core.network.model import Flags, Network
from core.reliability_indices.fit.fitting import fit_to_record
from core.reliability_indices.options import ReliabilityOptions
from core.reliability_indices.problem import Problem, check_inputs
from core.reliability_indices.rates import with_fit
from core.reliability_indices.record import recorded_customers
from core.reliability_indices.result import ReliabilityResult
from core.reliability_indices.waits import WaitPlanner
from core.screening.runner import Found, Runner, make_batches
from core.text import number, tr


def solve(
    network: Network,
    options: ReliabilityOptions,
    monitor: Monitor | None = None,
    scheduler: str | None = None,
    own: Flags | bool = True,
) -> ReliabilityResult:
    """Compute the indices. A run that is stopped adds up the faults that it has finished.

    In a group of a whole utility, `own` marks the buses that belong to no other group.
    """
    check_inputs(network, options)
    with Runner(WaitPlanner, network, options, monitor, scheduler) as runner:
        problem = Problem(network, options, runner.planner)
        found = survey_all(runner, problem)
    share, fit, notes = covered(problem, found), None, []
    if options.is_fit and share == 1:
        fit = fit_to_record(problem, found, network, own)
        problem = problem.with_rates_of(with_fit(network, fit.by_node, fit.other))
    elif options.is_fit:
        notes.append(tr("No fit was made, since it needs every fault."))
    years = tuple(problem.year(at, found) for at in range(len(options.load_factors)))
    return ReliabilityResult(
        network,
        options,
        years,
        share,
        bool(problem.rates.assumed),
        (*notes_on(problem, found), *notes, *_record_notes(problem, own)),
        runner.clock.seconds,
        bool(problem.rates.fitted),
        fit,
    )


def survey_all(runner: Runner, problem: Problem) -> Found:
    """Plan every fault at every level of load."""

    def report() -> None:
        done = sum(sizes[index] for _, index in runner.found)
        runner.report_faults(done, sum(sizes) * len(problem.kw))

    sizes = list(map(len, problem.nodes))
    return runner.run(make_batches(problem.cases, len(problem.kw)), report)


def covered(problem: Problem, found: Found) -> float:
    """Return the share of a year's failures that has been planned."""
    if len(found) == len(problem.cases) * len(problem.kw):
        return 1.0
    rates = [problem.rates.per_year[nodes].sum() for nodes in problem.nodes]
    return float(sum(rates[index] for _, index in found) / sum(rates) / len(problem.kw))


def notes_on(problem: Problem, found: Found) -> tuple[str, ...]:
    notes, options = [*problem.rates.fitted, *problem.rates.assumed], problem.options
    if (share := covered(problem, found)) < 1:
        text = tr(
            "Stopped early: the indices are too low, as they cover {share}% of the failures.",
            share=number(int(100 * share)),
        )
        notes.insert(0, text)
    if failed := {index for (_, index), waits in found.items() if not waits.has_plan}:
        count = number(sum(len(problem.nodes[index]) for index in failed))
        notes.append(
            tr("Faults with no plan, after which all wait for the repair: {count}.", count=count)
        )
    if hurried := {index for (_, index), waits in found.items() if waits.cut_short}:
        count = number(sum(len(problem.nodes[index]) for index in hurried))
        notes.append(tr("Faults whose search the time limit cut short: {count}.", count=count))
    if options.feeder:
        notes.append(tr("Only some feeders fail here, and the means are over all customers."))
    if options.is_quick:
        notes.append(tr("The search was quick: restoring one fault may find a cheaper plan."))
    return tuple(notes)


def _record_notes(problem: Problem, own: Flags | bool) -> list[str]:
    recorded = recorded_customers(problem.network)
    customers = np.nan_to_num(problem.network.buses.customers) * (problem.tree.supplied & own)
    if not (recorded.any() and (count := customers[recorded == 0].sum())):
        return []
    return [
        tr(
            "Customers with no record, whom the comparison leaves out: {count}.",
            count=number(count),
        )
    ]
