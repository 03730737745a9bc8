"""Named tuples that kernels hand to one another by address.

numba passes a tuple as all its parts, seven for each array, so one call could take hundreds of
arguments. That is slow to run, and far slower to compile. No references are counted here, so only
`core.jit`'s kernels may be given such a tuple.
"""

import hashlib
from typing import Any, TypeVar

from llvmlite import ir
from numba import typeof, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

T = TypeVar("T", bound=type)
_POINTER = ir.IntType(8).as_pointer()


def by_address(kind: T) -> T:
    """Kernels can then read the tuple's fields by name, but cannot make, unpack or return one."""

    @typeof_impl.register(kind)
    def describe(value: Any, _: Any) -> Any:
        return _Address(kind.__name__, value._fields, types.Tuple(tuple(map(typeof, value))))

    return kind


class _Address(types.Type):
    def __init__(self, name: str, fields: tuple[str, ...], parts: Any) -> None:
        self.fields, self.parts = fields, parts
        super().__init__(name + hashlib.sha256(f"{fields}{parts}".encode()).hexdigest()[:12])


@register_model(_Address)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Address) -> None:
        super().__init__(manager, kind, _POINTER)


@unbox(_Address)
def _unbox(kind: _Address, value: Any, c: Any) -> Any:
    """The parts stay on the stack of the call from Python, which numba never inlines into."""
    parts = c.unbox(kind.parts, value)
    address = c.builder.bitcast(cgutils.alloca_once_value(c.builder, parts.value), _POINTER)
    return NativeValue(address, parts.is_error, parts.cleanup)


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Address

    def generic_resolve(self, kind: _Address, name: str) -> Any:
        return kind.parts[kind.fields.index(name)] if name in kind.fields else None


@lower_getattr_generic(_Address)
def _field(context: Any, builder: Any, kind: _Address, address: Any, name: str) -> Any:
    # Otherwise LLVM unrolls and copies the same loops again in each caller, for no gain in speed.
    builder.function.attributes.add("optsize")
    parts = builder.bitcast(address, context.get_value_type(kind.parts).as_pointer())
    field = builder.load(cgutils.gep_inbounds(builder, parts, 0, kind.fields.index(name)))
    field.set_metadata("invariant.load", builder.module.add_metadata([]))
    return field
