"""A row of numbers as one value in compiled code.

LLVM maps such a vector to whatever registers the processor has. numba's own loops over a few
numbers stay in memory, and are several times slower.
"""

import math
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numpy.typing import NDArray

LANES = 8  # measures that walk together, so that each edge is read once for all of them
CACHE_LINE = 64
intrinsic: Any = extending.intrinsic  # its own annotations count the typing context as an argument


def zero_rows(*counts: int, lanes: int = LANES, dtype: Any = float) -> NDArray[Any]:
    """Zeros of the shape (*counts, lanes), no row of which straddles a cache line."""
    size = math.prod(counts) * lanes * np.dtype(dtype).itemsize
    room = np.zeros(size + CACHE_LINE, np.uint8)
    start = -room.ctypes.data % CACHE_LINE
    return room[start : start + size].view(dtype).reshape(*counts, lanes)


class Lanes(types.Type):
    """The type of such a value."""

    def __init__(self, dtype: Any, count: int) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(f"Lanes({dtype}, {count})")


@extending.register_model(Lanes)
class _LanesModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, lanes.count))


def repeated(builder: Any, number: Any, count: int) -> Any:
    """The instructions that put one number in every lane."""
    row = ir.Constant(ir.VectorType(number.type, count), None)
    for lane in range(count):
        row = builder.insert_element(row, number, ir.IntType(32)(lane))
    return row


def address(context: Any, builder: Any, signature: Any, arguments: Any, count: int) -> Any:
    """Of the row that the first two arguments, an array and an index, name."""
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    vector = ir.VectorType(context.get_data_type(signature.args[0].dtype), count)
    return builder.gep(builder.bitcast(data, vector.as_pointer()), [row])


def loader(count: int) -> Any:
    """`load` for arrays with so many lanes, which their type does not tell."""

    @intrinsic
    def load(_: Any, rows: Any, index: Any) -> Any:
        """Row `index` of a contiguous array, counted through all axes but the last."""

        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.load(address(context, builder, signature, arguments, count), align=4)

        return Lanes(rows.dtype, count)(rows, index), emit

    return load


@intrinsic
def store(_: Any, rows: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        row = address(context, builder, signature, arguments, value.count)
        builder.store(arguments[2], row, align=4)

    return types.void(rows, index, value), emit


@intrinsic
def scaled(_: Any, factor: Any, value: Any) -> Any:
    """factor x value"""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fmul(repeated(builder, arguments[0], value.count), arguments[1])

    return value(value.dtype, value), emit


@intrinsic
def plus(_: Any, total: Any, factor: Any, value: Any) -> Any:
    """total + factor x value"""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        factors = repeated(builder, arguments[1], value.count)
        product = builder.fmul(factors, arguments[2], flags=["contract"])
        return builder.fadd(arguments[0], product, flags=["contract"])

    return value(value, value.dtype, value), emit


@intrinsic
def least(_: Any, best: Any, step: Any, value: Any) -> Any:
    """The lesser of best and step + value, in each lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        offer = builder.fadd(repeated(builder, arguments[1], value.count), arguments[2])
        return builder.select(builder.fcmp_ordered("<", offer, arguments[0]), offer, arguments[0])

    return value(value, value.dtype, value), emit


@intrinsic
def differ(_: Any, one: Any, other: Any) -> Any:
    """Whether any lane differs."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered("!=", *arguments), ir.IntType(one.count))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(one, other), emit
