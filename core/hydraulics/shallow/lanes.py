"""Sixteen single-precision numbers as one value in compiled code.

Arithmetic on lanes is emitted as LLVM vector instructions, so it never depends on the auto-vectoriser. LLVM splits
a vector to fit the processor: one register with AVX-512, two with AVX2, four with SSE or NEON. Only correctly
rounded operations are used, so each processor gives the same bits. A plain number beside lanes is repeated in each.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

WIDTH = 16
Lanes = Any  # for annotations: these values exist only in compiled code

intrinsic: Callable[..., Any] = extending.intrinsic  # its first argument is numba's, which type checkers cannot know
formula = extending.register_jitable(forceinline=True, error_model="numpy", _nrt=False)

_FLOATS = ir.VectorType(ir.FloatType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(32), WIDTH)


class _VectorType(types.Type):
    """Lanes of numbers, or of the truths that comparing them gives."""


_LANES, _MASK = _VectorType("lanes"), _VectorType("lane_mask")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _FLOATS if kind == _LANES else ir.VectorType(ir.IntType(1), WIDTH))


def _shuffle(builder: Any, vector: Any, order: Any) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(ir.IntType(32), len(order)), list(order)))


def _vectors(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    """The arguments, with plain numbers repeated in each lane."""
    vectors = []
    for kind, value in zip(signature.args, values):
        if not isinstance(kind, _VectorType):
            number = context.cast(builder, value, kind, types.float32)
            value = _shuffle(builder, builder.insert_element(_FLOATS(None), number, ir.IntType(32)(0)), [0] * WIDTH)
        vectors.append(value)
    return vectors


def _operator(symbol: Any, result: Any, emit: Callable[..., Any]) -> None:
    @type_callable(symbol)
    def typing(_context: Any) -> Any:
        return lambda left, right: result if isinstance(left, _VectorType) or isinstance(right, _VectorType) else None

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_vectors(context, builder, signature, values))

    for pair in ((_VectorType, _VectorType), (_VectorType, types.Number), (types.Number, _VectorType)):
        lower_builtin(symbol, *pair)(lowering)


_operator(operator.add, _LANES, ir.IRBuilder.fadd)
_operator(operator.sub, _LANES, ir.IRBuilder.fsub)
_operator(operator.mul, _LANES, ir.IRBuilder.fmul)
_operator(operator.truediv, _LANES, ir.IRBuilder.fdiv)
_operator(operator.lt, _MASK, lambda builder, left, right: builder.fcmp_ordered("<", left, right))
_operator(operator.gt, _MASK, lambda builder, left, right: builder.fcmp_ordered(">", left, right))
_operator(operator.and_, _MASK, ir.IRBuilder.and_)
_operator(operator.or_, _MASK, ir.IRBuilder.or_)


def _function(result: Any, arguments: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    """The signature and code of an intrinsic whose arguments are all lanes."""
    return result(*arguments), lambda context, builder, *call: emit(builder, *_vectors(context, builder, *call))


def _llvm(builder: Any, name: str, *vectors: Any, flags: tuple[str, ...] = ()) -> Any:
    kind = ir.FunctionType(_FLOATS, [_FLOATS] * len(vectors))
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f32")
    return builder.call(function, vectors, fastmath=flags)


def _bound(name: str) -> Callable[..., Any]:
    """One instruction, where a choice against zero would be compiled to two."""
    return lambda builder, value, limit: _llvm(builder, name, value, limit, flags=("nnan",))


def _choose(comparison: str) -> Callable[..., Any]:
    return lambda builder, first, second: builder.select(builder.fcmp_ordered(comparison, first, second), first, second)


def _fold(builder: Any, vector: Any, combine: Callable[..., Any]) -> Any:
    for stride in (8, 4, 2, 1):
        vector = combine(builder, vector, _shuffle(builder, vector, [lane ^ stride for lane in range(WIDTH)]))
    return builder.extract_element(vector, ir.IntType(32)(0))


def _address(context: Any, builder: Any, signature: Any, values: Any, kind: Any, shift: int = 0) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.bitcast(builder.gep(data, [builder.add(values[1], values[1].type(shift))]), kind.as_pointer())


@intrinsic
def repeat(_typing: Any, number: Any) -> Any:
    return _function(_LANES, (number,), lambda _, vector: vector)


@intrinsic
def lower(_typing: Any, first: Any, second: Any) -> Any:
    """The smaller in each lane; the second if either is NaN."""
    return _function(_LANES, (first, second), _choose("<") if second == _LANES else _bound("minnum"))


@intrinsic
def higher(_typing: Any, first: Any, second: Any) -> Any:
    """The larger in each lane; the second if either is NaN."""
    return _function(_LANES, (first, second), _choose(">") if second == _LANES else _bound("maxnum"))


@intrinsic
def _greatest(_typing: Any, first: Any, second: Any) -> Any:
    """As ``higher``, for no NaN. Storing it over one of them is not made a masked store, which is slow on AMD."""
    return _function(_LANES, (first, second), _bound("maxnum"))


@intrinsic
def where(_typing: Any, mask: Any, chosen: Any, other: Any) -> Any:
    return _function(_LANES, (mask, chosen, other), ir.IRBuilder.select)


@intrinsic
def root(_typing: Any, value: Any) -> Any:
    return _function(_LANES, (value,), lambda builder, vector: _llvm(builder, "sqrt", vector))


@intrinsic
def size(_typing: Any, value: Any) -> Any:
    """The absolute value."""
    return _function(_LANES, (value,), lambda builder, vector: _llvm(builder, "fabs", vector))


@intrinsic
def rough_inverse_cube_root(_typing: Any, value: Any) -> Any:
    """x^(-1/3) within 4 %: a float's bits, read as an integer, are nearly its logarithm."""

    def emit(builder: Any, vector: Any) -> Any:
        logarithm = builder.sitofp(builder.bitcast(vector, _INTEGERS), _FLOATS)
        third = builder.fptosi(builder.fmul(logarithm, _FLOATS([1 / 3] * WIDTH)), _INTEGERS)
        return builder.bitcast(builder.sub(_INTEGERS([0x54A2_3000] * WIDTH), third), _FLOATS)

    return _function(_LANES, (value,), emit)


@intrinsic
def largest(_typing: Any, value: Any) -> Any:
    return _function(types.float32, (value,), lambda builder, vector: _fold(builder, vector, _choose(">")))


@intrinsic
def total(_typing: Any, value: Any) -> Any:
    return _function(types.float32, (value,), lambda builder, vector: _fold(builder, vector, ir.IRBuilder.fadd))


@intrinsic
def bits(_typing: Any, mask: Any) -> Any:
    """A mask as an integer, with the first lane in the lowest bit."""

    def emit(builder: Any, vector: Any) -> Any:
        return builder.zext(builder.bitcast(vector, ir.IntType(WIDTH)), ir.IntType(64))

    return _function(types.int64, (mask,), emit)


@intrinsic
def count(_typing: Any, _number: Any) -> Any:
    """How many bits of an integer are set."""
    return types.int64(types.int64), lambda _context, builder, _signature, values: builder.ctpop(values[0])


@intrinsic
def load(_typing: Any, array: Any, _start: Any) -> Any:
    """Lanes from a flat position in a contiguous float32 array. Bounds are not checked."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values, _FLOATS), align=4)

    return _LANES(array, types.intp), emit


@intrinsic
def store(_typing: Any, array: Any, _start: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values, _FLOATS), align=4)

    return types.void(array, types.intp, value), emit


@intrinsic
def prefetch(_typing: Any, array: Any, _start: Any) -> Any:
    """Ask for the cache line at a flat position, which may lie outside the array."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address, flag = _address(context, builder, signature, values, ir.IntType(8)), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, flag, flag, flag])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, flag(0), flag(3), flag(1)])

    return types.void(array, types.intp), emit


@intrinsic
def _align_frame(_typing: Any) -> Any:
    """Start the caller's stack frame on a cache line.

    Without that, LLVM spills vectors wherever the stack happens to lie, and on AVX2 a sweep takes up to a third longer.
    """

    def emit(_context: Any, builder: Any, _signature: Any, _values: Any) -> None:
        room = cgutils.alloca_once(builder, ir.IntType(32))
        room.align = 4 * WIDTH
        builder.asm(ir.FunctionType(ir.VoidType(), [room.type]), "", "r", [room], side_effect=True)  # keeps it

    return types.void(), emit
