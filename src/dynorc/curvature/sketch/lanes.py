"""Sixteen draws as one value in compiled code.

LLVM maps such a vector to whatever registers the processor has. numba's own loops over sixteen
numbers stay in memory, and are several times slower.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from dynorc.diffusion.lanes import CACHE_LINE, intrinsic, vector

LANES = 16  # in single precision, one cache line
FRACTION_BITS = 8  # of the fixed-point logarithms
_INT = ir.IntType(32)


class _Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@extending.register_model(_Lanes)
class _LanesModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: _Lanes) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, LANES))


def _constant(element: Any, value: Any) -> Any:
    return ir.Constant(ir.VectorType(element, LANES), [value] * LANES)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Of the row that the first two arguments, an array and an index, name."""
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    vector = ir.VectorType(context.get_data_type(signature.args[0].dtype), LANES)
    return builder.gep(builder.bitcast(data, vector.as_pointer()), [row])


@intrinsic
def load(_: Any, rows: Any, index: Any) -> Any:
    """Row `index` of a contiguous array, counted through all axes but the last."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return _Lanes(rows.dtype)(rows, index), emit


@intrinsic
def store(_: Any, rows: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)

    return types.void(rows, index, value), emit


@intrinsic
def prefetch(_: Any, rows: Any, index: Any) -> Any:
    """Start to bring a row into the cache."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        start = builder.bitcast(_address(context, builder, signature, arguments), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [start.type, _INT, _INT, _INT])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for offset in range(0, LANES * rows.dtype.bitwidth // 8, CACHE_LINE):
            builder.call(function, [builder.gep(start, [_INT(offset)]), _INT(0), _INT(2), _INT(1)])

    return types.void(rows, index), emit


@intrinsic
def scaled(_: Any, factor: Any, value: Any) -> Any:
    """factor x value"""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fmul(vector(builder, [arguments[0]] * LANES), arguments[1])

    return value(value.dtype, value), emit


@intrinsic
def plus(_: Any, total: Any, factor: Any, value: Any) -> Any:
    """total + factor x value"""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        product = builder.fmul(
            vector(builder, [arguments[1]] * LANES), arguments[2], flags=["contract"]
        )
        return builder.fadd(arguments[0], product, flags=["contract"])

    return value(value, value.dtype, value), emit


@intrinsic
def cauchy(_: Any, key: Any, scale: Any) -> Any:
    """Cauchy variates of this scale, which are a function of a well-mixed 64-bit key."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        key, real = arguments[0], arguments[1].type
        bits = ir.Constant(
            ir.VectorType(_INT, LANES), [0x3C6EF372 * k % 2**31 for k in range(LANES)]
        )
        for half, multiplier in ((key, 0x21F0AAAD), (builder.lshr(key, key.type(32)), 0x735A2D97)):
            bits = builder.add(bits, vector(builder, [builder.trunc(half, _INT)] * LANES))
            bits = builder.xor(bits, builder.lshr(bits, _constant(_INT, 16)))
            bits = builder.mul(bits, _constant(_INT, multiplier))
        bits = builder.xor(bits, builder.lshr(bits, _constant(_INT, 15)))
        odd = builder.sitofp(builder.or_(bits, _constant(_INT, 1)), ir.VectorType(real, LANES))
        # For v uniform on (-1/2, 1/2), cot(pi v) is Cauchy. Counting v from the pole keeps the far
        # tail, and with s = 1/4 - v^2 the cotangent is s (a + b s + c s^2) / v, to 1e-3.
        v = builder.fmul(odd, _constant(real, 2.0**-32))
        s = builder.fsub(_constant(real, 0.25), builder.fmul(v, v))
        series = _constant(real, 0.0)
        for coefficient in (1.25477, -1.49539, 1.56912):
            series = builder.fmul(builder.fadd(series, _constant(real, coefficient)), s)
        return builder.fmul(builder.fdiv(series, v), vector(builder, [arguments[1]] * LANES))

    return _Lanes(scale)(types.uint64, scale), emit


@intrinsic
def log_distance(_: Any, one: Any, other: Any) -> Any:
    """The sum over the lanes of log2 |one - other|, in fixed point and offset by `log_offset`.

    The leading bits of a float are a piecewise linear logarithm. A difference under the last
    digit of `one` counts as that digit, so that an exact zero does not swamp the sum.
    """
    width = one.dtype.bitwidth
    mantissa = np.finfo(str(one.dtype)).nmant

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        whole = ir.IntType(width)

        def logarithm(value: Any) -> Any:
            bits = builder.bitcast(value, ir.VectorType(whole, LANES))
            bits = builder.and_(bits, _constant(whole, 2 ** (width - 1) - 1))
            bits = builder.lshr(bits, _constant(whole, mantissa - FRACTION_BITS))
            return builder.trunc(bits, ir.VectorType(_INT, LANES))

        logs = logarithm(builder.fsub(*arguments))
        least = builder.sub(logarithm(arguments[0]), _constant(_INT, mantissa << FRACTION_BITS))
        logs = builder.select(builder.icmp_signed(">", logs, least), logs, least)
        kind = ir.FunctionType(_INT, [logs.type])
        name = f"llvm.vector.reduce.add.v{LANES}i32"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [logs])

    return types.int32(one, other), emit


def log_offset(dtype: Any) -> float:
    """The mean excess of a lane's fixed-point logarithm over log2, for scattered values."""
    chord = 1.5 - 1 / np.log(2)  # the mean of log2(1 + f) - f, where log2(1 + f) is uniform
    return np.finfo(dtype).maxexp - 1 - chord - 2.0 ** -(FRACTION_BITS + 1)
