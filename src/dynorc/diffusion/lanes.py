"""Arithmetic on rows of LANES numbers as vector instructions, which numba would not choose."""

import math
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numpy.typing import NDArray

LANES = 8  # measures that walk together, so that each edge is read once for all of them
CACHE_LINE = 64
_ROW = ir.VectorType(ir.DoubleType(), LANES)
_SUMS = types.UniTuple(types.float64, LANES)
_FUSED = ("contract",)
intrinsic: Any = extending.intrinsic  # its own annotations count the typing context as an argument


def zero_rows(*counts: int, lanes: int = LANES, dtype: Any = float) -> NDArray[Any]:
    """Zeros of the shape (*counts, lanes), no row of which straddles a cache line."""
    size = math.prod(counts) * lanes * np.dtype(dtype).itemsize
    room = np.zeros(size + CACHE_LINE, np.uint8)
    start = -room.ctypes.data % CACHE_LINE
    return room[start : start + size].view(dtype).reshape(*counts, lanes)


def vector(builder: Any, numbers: list[Any]) -> Any:
    """The instructions that gather these numbers in one value."""
    row = ir.Constant(ir.VectorType(numbers[0].type, len(numbers)), None)
    for lane, number in enumerate(numbers):
        row = builder.insert_element(row, number, ir.IntType(32)(lane))
    return row


def _scaled(builder: Any, factor: Any, row: Any) -> Any:
    return builder.fmul(vector(builder, [factor] * LANES), row, flags=_FUSED)


def _start(context: Any, builder: Any, kind: Any, array: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(data, _ROW.as_pointer()) if kind.ndim == 2 else data


@intrinsic
def weighted_rows(
    _: Any, rows: Any, offset: Any, index: Any, weight: Any, low: Any, high: Any
) -> Any:
    """The sum of weight[k] * rows[offset + index[k]] for k from `low` to `high`, as a tuple."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        table, indices, weights = (
            _start(context, builder, signature.args[k], values[k]) for k in (0, 2, 3)
        )
        table = builder.gep(table, [values[1]])
        total = cgutils.alloca_once_value(builder, ir.Constant(_ROW, None))
        with cgutils.for_range(builder, values[5], start=values[4]) as loop:
            at, factor = (builder.load(builder.gep(p, [loop.index])) for p in (indices, weights))
            at = context.cast(builder, at, index.dtype, types.int64)
            term = _scaled(builder, factor, builder.load(builder.gep(table, [at]), align=8))
            builder.store(builder.fadd(builder.load(total), term, flags=_FUSED), total)
        row = builder.load(total)
        sums = [builder.extract_element(row, ir.IntType(32)(lane)) for lane in range(LANES)]
        return context.make_tuple(builder, _SUMS, sums)

    return _SUMS(rows, types.int64, index, weight, types.int64, types.int64), generate


@intrinsic
def set_row(_: Any, rows: Any, row: Any, gain: Any, sums: Any, keep: Any, other: Any) -> Any:
    """rows[row] = gain * sums + keep * rows[other]."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        table = _start(context, builder, rows, values[0])
        new = _scaled(builder, values[2], vector(builder, cgutils.unpack_tuple(builder, values[3])))
        old = _scaled(builder, values[4], builder.load(builder.gep(table, [values[5]]), align=8))
        total = builder.fadd(new, old, flags=_FUSED)
        builder.store(total, builder.gep(table, [values[1]]), align=8)

    return types.void(rows, row, gain, sums, keep, other), generate
