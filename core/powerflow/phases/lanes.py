"""Four complex numbers side by side, which a kernel works on with one vector instruction.

A *row* is four neighbouring items of a complex array: the nodes of one bus, or one column of the
admittances between two buses. Each of the four is a *lane*. A `RowVector` holds a row in a
register, as eight real numbers, and its operators work on each of the eight alone. LLVM splits them
to fit whatever the processor has.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from core.network.model import Complexes

LANES = 4
_REALS = range(2 * LANES)
_VECTOR = ir.VectorType(ir.DoubleType(), len(_REALS))
_FLAGS = ("contract", "nsz")


class _RowVectorType(types.Type):
    pass


@register_model(_RowVectorType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _RowVectorType) -> None:
        super().__init__(manager, kind, _VECTOR)


_row_vector = _RowVectorType("RowVector")
RowVector = Any


def rows(count: int) -> Complexes:
    """Return that many rows of zeros, each within one line of the processor's cache."""
    spare = np.zeros(LANES * (count + 1), np.complex128)
    first = -spare.ctypes.data // spare.itemsize % LANES
    return spare[first : first + LANES * count]


def _define(operation: Callable[..., Any], instruction: str) -> None:
    @type_callable(operation)
    def typing(_: Any) -> Any:
        return lambda a, b: _row_vector if a == b == _row_vector else None

    @lower_builtin(operation, _RowVectorType, _RowVectorType)
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return getattr(builder, instruction)(*values, flags=_FLAGS)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")


def _shuffled(builder: Any, vector: Any, order: Any) -> Any:
    mask = ir.Constant(ir.VectorType(ir.IntType(32), len(order)), list(order))
    return builder.shuffle_vector(vector, vector, mask)


def _spread(builder: Any, value: Any) -> Any:
    first = builder.insert_element(_VECTOR(ir.Undefined), value, ir.IntType(32)(0))
    return _shuffled(builder, first, [0] * len(_REALS))


def _pointer(context: Any, builder: Any, signature: Any, values: Any, width: int) -> Any:
    """Return a pointer to a row of the first argument, where rows are `width` items long."""
    array = context.make_array(signature.args[0])(context, builder, values[0])
    index = context.cast(builder, values[1], signature.args[1], types.intp)
    if context.enable_boundscheck:
        cgutils.do_boundscheck(
            context, builder, index, builder.udiv(array.nitems, index.type(width))
        )
    item = builder.gep(array.data, [builder.mul(index, index.type(width))], inbounds=True)
    return builder.bitcast(item, (_VECTOR if width > 1 else ir.DoubleType()).as_pointer())


@intrinsic
def take(_: Any, array: Any, row: Any) -> Any:
    """Return a row of an array. A negative index does not count from the end."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_pointer(context, builder, signature, values, LANES), align=8)

    return _row_vector(array, row), generate


@intrinsic
def put(_: Any, array: Any, row: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _pointer(context, builder, signature, values, LANES), align=8)

    return types.void(array, row, lanes), generate


@intrinsic
def parts_of(_: Any, array: Any, index: Any) -> Any:
    """Return the real part of one item in every place, and its imaginary part likewise."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        item = _pointer(context, builder, signature, values, 1)
        parts = (builder.load(builder.gep(item, [ir.IntType(32)(at)])) for at in range(2))
        return context.make_tuple(
            builder, signature.return_type, [_spread(builder, part) for part in parts]
        )

    return types.UniTuple(_row_vector, 2)(array, index), generate


@intrinsic
def spread(_: Any, value: Any) -> Any:
    """Return a real number in all eight places, as a factor."""
    return _row_vector(types.float64), lambda _, builder, __, values: _spread(builder, values[0])


@intrinsic
def joined(_: Any, first: Any, second: Any, third: Any, fourth: Any) -> Any:
    """Return four complex numbers as one vector."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = _VECTOR(ir.Undefined)
        for at in _REALS:
            part = builder.extract_value(values[at // 2], at % 2)
            vector = builder.insert_element(vector, part, ir.IntType(32)(at))
        return vector

    return _row_vector(*[types.complex128] * LANES), generate


@intrinsic
def apart(_: Any, lanes: Any) -> Any:
    """Return the four complex numbers of a vector."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        parts = [builder.extract_element(values[0], ir.IntType(32)(at)) for at in _REALS]
        pairs = [cgutils.make_anonymous_struct(builder, parts[at : at + 2]) for at in _REALS[::2]]
        return context.make_tuple(builder, signature.return_type, pairs)

    return types.UniTuple(types.complex128, LANES)(lanes), generate


def _unary(generate: Callable[[Any, Any], Any]) -> Any:
    @intrinsic
    def function(_: Any, lanes: Any) -> Any:
        return _row_vector(lanes), lambda _, builder, __, values: generate(builder, values[0])

    return function


def _root(builder: Any, vector: Any) -> Any:
    kind = ir.FunctionType(_VECTOR, [_VECTOR])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.sqrt.v{len(_REALS)}f64")
    return builder.call(function, [vector])


#: These give each number with its two parts exchanged, its real part twice, or its imaginary twice.
swapped = _unary(lambda builder, vector: _shuffled(builder, vector, [at ^ 1 for at in _REALS]))
reals = _unary(lambda builder, vector: _shuffled(builder, vector, [at & ~1 for at in _REALS]))
imaginaries = _unary(lambda builder, vector: _shuffled(builder, vector, [at | 1 for at in _REALS]))
conjugate = _unary(
    lambda builder, vector: builder.fmul(vector, _VECTOR([1, -1] * LANES), flags=_FLAGS)
)
square_roots = _unary(_root)


@intrinsic
def all_above(_: Any, lanes: Any, bounds: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered(">", *values), ir.IntType(len(_REALS)))
        return builder.icmp_signed("==", bits, bits.type(-1))

    return types.boolean(lanes, bounds), generate


@intrinsic
def larger(_: Any, one: Any, other: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *values), *values)

    return _row_vector(one, other), generate
