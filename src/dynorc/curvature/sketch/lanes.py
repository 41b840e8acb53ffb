"""The vector instructions that only the sketch needs, on sixteen draws at once."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from dynorc.diffusion.lanes import CACHE_LINE, Lanes, address, intrinsic, loader, repeated

LANES = 16  # in single precision, one cache line
FRACTION_BITS = 8  # of the fixed-point logarithms
_INT = ir.IntType(32)
load = loader(LANES)


def _constant(element: Any, value: Any) -> Any:
    return ir.Constant(ir.VectorType(element, LANES), [value] * LANES)


@intrinsic
def prefetch(_: Any, rows: Any, index: Any) -> Any:
    """Start to bring a row into the cache."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        row = address(context, builder, signature, arguments, LANES)
        start = builder.bitcast(row, cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [start.type, _INT, _INT, _INT])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for offset in range(0, LANES * rows.dtype.bitwidth // 8, CACHE_LINE):
            builder.call(function, [builder.gep(start, [_INT(offset)]), _INT(0), _INT(2), _INT(1)])

    return types.void(rows, index), emit


@intrinsic
def cauchy(_: Any, key: Any, scale: Any) -> Any:
    """Cauchy variates of this scale, which are a function of a well-mixed 64-bit key."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        key, real = arguments[0], arguments[1].type
        bits = ir.Constant(
            ir.VectorType(_INT, LANES), [0x3C6EF372 * k % 2**31 for k in range(LANES)]
        )
        for half, multiplier in ((key, 0x21F0AAAD), (builder.lshr(key, key.type(32)), 0x735A2D97)):
            bits = builder.add(bits, repeated(builder, builder.trunc(half, _INT), LANES))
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
        return builder.fmul(builder.fdiv(series, v), repeated(builder, arguments[1], LANES))

    return Lanes(scale, LANES)(types.uint64, scale), emit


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
