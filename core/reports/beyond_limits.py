"""What a plan beyond the limits would buy, and for what excess."""

from core.reports.sheet import Heading, Sheet
from core.restoration.result import Plan, RestorationResult
from core.text import joined, number, tr


def _gain(result: RestorationResult, plan: Plan) -> str:
    """Say what a plan beyond the limits would buy."""
    kva, customers = result.gain(plan)
    gain = tr("{value} kVA", value=number(kva))
    if round(customers) > 0:
        gain = tr("{count} customers ({load})", count=number(customers), load=gain)
    return tr(
        "By going beyond the limits, plan {number} restores {gain} more than any plan within them.",
        number=result.every_plan.index(plan) + 1,
        gain=gain,
    )


def decision(result: RestorationResult, plan: Plan) -> str:
    """Say the gain, what speaks against it, and the worst excess of each kind."""
    said, fewer = [_gain(result, plan)], -round(result.gain(plan)[1])
    if fewer > 0:
        said.append(tr("But it leaves more customers off: {count}.", count=number(fewer)))
    if plan.cost.timed > result.recommended.cost.timed:
        said.append(tr("Its switching is so slow that the recommended plan loses less in all."))
    worst = {(each.violation.kind, not each.hours): each for each in plan.excess[::-1]}
    return joined([*said, _passed(plan, "; ".join(map(str, reversed(worst.values()))))])


def brief_decision(result: RestorationResult, plan: Plan) -> str:
    return joined([_gain(result, plan), _passed(plan, str(plan.excess[0]))])


def _passed(plan: Plan, worst: str) -> str:
    count = number(len(plan.excess))
    return tr("Limits passed: {count}. At worst, {worst}.", count=count, worst=worst)


def excess_sheet(plan: Plan, most: int = 20) -> Sheet:
    """Return a table of the worst limits that a plan passes."""
    headings = [Heading(tr("Limit passed")), Heading(tr("For (h)"), 2)]
    rows = [(str(each.violation), each.hours) for each in plan.excess[:most]]
    return Sheet(tr("Beyond the limits"), headings, rows)
