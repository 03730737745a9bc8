"""Which lines of an order wait for which."""

from dataclasses import replace

from core.switching.order.precedence import (
    earlier,
    follows,
    plainest,
    ready,
    steps_of,
    steps_to_json,
)
from core.switching.order.steps import Step, line_numbers
from tests.support.sequences import random_sequence

CLOSE, RESUME = Step("close", "1", "restore"), Step("dispatch", "G", "restore", automatic=True)
#: Two pickups with their generators, side by side, and then one step after both.
FORK = [
    replace(step, after=after)
    for step, after in (
        (CLOSE, ()),
        (RESUME, (1,)),
        (RESUME, (1,)),
        (CLOSE, ()),
        (RESUME, (3,)),
        (CLOSE, (2, 4)),
    )
]


def test_steps_that_name_no_others_are_a_chain():
    chain = [CLOSE, RESUME, RESUME, CLOSE]
    assert follows(chain) == {1: (), 2: (1,), 3: (2,)}
    assert [(each["number"], each["after"]) for each in steps_to_json(chain)] == [
        (1, []),
        (2, [1]),
        (2, [1]),
        (3, [2]),
    ]
    assert plainest([replace(CLOSE, after=()), replace(CLOSE, after=(1,))]) == [CLOSE, CLOSE]
    assert plainest(FORK) == FORK


def test_a_line_is_ready_once_all_that_it_follows_are_done():
    assert ready(FORK, []) == [1, 3]
    assert ready(FORK, [3, 4, 1]) == [2]
    assert earlier(FORK, 5) == {1, 2, 3, 4}


def test_random_sequences_are_all_those_allowed():
    found = {tuple(random_sequence(FORK, seed)) for seed in range(100)}
    assert len(found) == 6
    assert all(n in ready(FORK, each[:at]) for each in found for at, n in enumerate(each))


def test_the_rest_of_an_order_keeps_its_numbers_and_its_lines_apart():
    rest = steps_of(FORK, [2, 4, 5])
    assert line_numbers(rest) == [1, 1, 2, 3]
    assert follows(rest, done={1, 3}) == {2: (), 4: (), 5: (2, 4)}
