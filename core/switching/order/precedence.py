"""An order as a partial order: which of its lines wait for which.

Each function takes an order's steps followed by its return steps, and names lines by the numbers of
`line_numbers`. The listed sequence is always one of those allowed.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import count, islice
from typing import Any

from core.switching.order.steps import Step, line_numbers


def numbers_left(steps: Sequence[Step], done: Collection[int] = ()) -> list[int]:
    """Return each step's number, where `steps` is what the lines `done` leave of an order."""
    lines, gone = line_numbers(steps), set(done)
    left = list(islice((each for each in count(1) if each not in gone), len(steps)))
    return [left[line - 1] for line in lines]


def follows(steps: Sequence[Step], done: Collection[int] = ()) -> dict[int, tuple[int, ...]]:
    """Return for each line those that it must directly follow.

    With `done`, `steps` is what those lines leave of an order, and they are waited for no more.
    """
    found: dict[int, tuple[int, ...]] = {}
    last: tuple[int, ...] = ()
    gone = set(done)
    for number, step in zip(numbers_left(steps, done), steps, strict=True):
        if number not in found:
            found[number] = last if step.after is None else tuple(sorted({*step.after} - gone))
            last = (number,)
    return found


def ready(steps: Sequence[Step], done: Collection[int]) -> list[int]:
    """Return the lines that may be taken next, once those `done` are."""
    gone = set(done)
    return [n for n, after in follows(steps).items() if n not in gone and gone.issuperset(after)]


def earlier(steps: Sequence[Step], number: int) -> set[int]:
    """Return all the lines that a line waits for, directly or through others."""
    after = follows(steps)
    found, waiting = set(), list(after[number])
    while waiting:
        if (line := waiting.pop()) not in found:
            found.add(line)
            waiting += after[line]
    return found


def steps_of(steps: Sequence[Step], numbers: Iterable[int]) -> list[Step]:
    """Return the steps of these lines, in the sequence that they are given in."""
    by_line: dict[int, list[Step]] = {}
    for number, step in zip(line_numbers(steps), steps, strict=True):
        by_line.setdefault(number, []).append(step)
    return [step for number in numbers for step in by_line[number]]


def relisted(steps: Sequence[Step], numbers: Sequence[int]) -> list[Step]:
    """Return the same partial order, with all its lines listed in this allowed sequence."""
    after, new = follows(steps), {old: at for at, old in enumerate(numbers, 1)}
    renumbered = [
        replace(step, after=tuple(sorted(new[line] for line in after[number])))
        for number, step in zip(line_numbers(steps), steps, strict=True)
    ]
    return plainest(steps_of(renumbered, numbers))


def is_chain(steps: Sequence[Step], done: Collection[int] = ()) -> bool:
    """Whether each line follows the one before it, and no other."""
    if all(step.after is None for step in steps):
        return True
    after = follows(steps, done)
    return list(after.values()) == [(), *((number,) for number in after)][:-1]


def plainest(steps: Sequence[Step]) -> list[Step]:
    """Return the steps with no `after` at all if they are a chain, and otherwise as they are."""
    if not is_chain(steps):
        return list(steps)
    return [step if step.after is None else replace(step, after=None) for step in steps]


def steps_to_json(steps: Sequence[Step]) -> list[dict[str, Any]]:
    """Return the steps as JSON data, each with its `number` and the lines that it comes `after`."""
    after = follows(steps)
    return [
        {"number": number} | step.to_json() | {"after": list(after[number])}
        for number, step in zip(line_numbers(steps), steps, strict=True)
    ]
