from typing import NamedTuple

import numba
import numpy as np
import pytest

from core.by_address import by_address
from core.jit import kernel


@by_address
class Inner(NamedTuple):
    cells: np.ndarray
    step: float


@by_address
class Outer(NamedTuple):
    count: int
    inner: Inner
    flags: np.ndarray


@kernel
def _add(inner, at):
    inner.cells[at] += inner.step


@kernel
def _fill(outer):
    for at in range(outer.count):
        if outer.flags[at]:
            _add(outer.inner, at)


def test_a_kernel_sees_the_tuple_of_each_call_and_writes_to_its_arrays():
    flags = np.array([True, False, True])
    for step, count, wanted in ((2.0, 3, [2, 0, 2]), (5.0, 2, [5, 0, 0])):
        _fill(Outer(count, Inner(cells := np.zeros(3), step), flags))
        assert cells.tolist() == wanted


def test_a_field_of_another_type_is_not_read_as_the_first():
    for kind in (np.float64, np.float32):
        _add(Inner(cells := np.zeros(2, kind), 1.5), 1)
        assert cells.tolist() == [0, 1.5]


def test_a_field_that_is_not_there_does_not_compile():
    with pytest.raises(numba.TypingError, match="cells"):
        _add(Outer(0, Inner(np.zeros(1), 0.0), np.zeros(1, bool)), 0)
