"""Argument checks. Each message names the argument, its value and what is allowed."""

import math
import numbers
import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.inexact]
Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.int64]
Modes = range | slice | Sequence[int] | Integers | None

MAX_N = 10**15  # 4N, the finest denominator of a phase, is then exact in double precision
MAX_LENGTH = 10**9  # of a sequence: the product of two indices then fits in 64 bits


class TooLargeError(MemoryError, ValueError):
    """The arguments ask for more memory than the machine has, or for too long a sequence."""


def integer(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> int:
    """`value` as a Python int, which cannot overflow as NumPy's do."""
    if type(value) is int and low <= value <= high:
        return value
    allowed = "an integer" if high == math.inf else f"an integer from {low} to {high}"
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be {allowed}, not {value!r} ({type(value).__name__})")
    if not low <= int(value) <= high:
        raise ValueError(f"{name} must be {allowed}, not {_shown(value)}")
    return int(value)


def sizes(N: object, p: object, q: object) -> tuple[int, int, int]:
    N = integer("N", N, 1, MAX_N)
    return N, integer("p", p, 1, N), integer("q", q, 1, N)


def tolerance(name: str, value: object, below: float, least: float = 0.0) -> float:
    return _real(name, value, f"a number above {least:g} and below {below:.16g}", least, below)


def magnitude(name: str, value: object) -> float:
    return _real(name, value, "a finite number, 0 or more", -math.ulp(0.0), math.inf)


def _real(name: str, value: object, allowed: str, above: float, below: float) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be {allowed}, not {value!r} ({type(value).__name__})")
    if _is_huge(value) or not above < float(value) < below:
        raise ValueError(f"{name} must be {allowed}, not {_shown(value)}")
    return float(value)


def _is_huge(value: Any) -> bool:
    """Whether it is an integer or a fraction that `float` refuses, and `str` may."""
    try:
        float(value)
    except OverflowError:
        return True
    return False


def _shown(value: object) -> str:
    return "a number beyond the range of a float" if _is_huge(value) else str(value)


def choice(name: str, value: object, allowed: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
    return value


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def modes(value: Modes, count: int, bytes_each: int = 0, advice: str = "") -> Integers:
    """Indices from 0 to count - 1, read as Python reads the indices or a slice of a list.

    Refuses them if their results cannot fit in memory, and then adds the caller's `advice` to its own.
    """
    if value is None or isinstance(value, slice):
        try:
            value = range(count)[value or slice(None)]
        except (TypeError, ValueError) as error:
            raise type(error)(f"modes must be a slice of integers, not {value!r}: {error}") from None
    elif isinstance(value, range | list | tuple) or (isinstance(value, np.ndarray) and value.ndim == 1):
        for n in [*value[:1], *value[-1:]] if isinstance(value, range) else value:
            if not -count <= integer("each of modes", n) < count:
                raise IndexError(f"modes must lie from {-count} to {count - 1} here, but has {_shown(n)}")
    else:
        raise TypeError(f"modes must be a range, a slice or a list of integers, not {value!r}")
    memory(len(value) * (bytes_each + 64), f"{len(value)} modes", "ask for fewer with modes=" + advice)
    if isinstance(value, range) and len(value) > 1:  # a shorter one may have a step of any size
        return np.arange(value.start, value.stop, value.step, dtype=np.int64) % count
    return np.array([int(n) % count for n in value], dtype=np.int64)


def length(entries: int, bytes_each: int, advice: str) -> None:
    """That the work on sequences of this length fits in memory, and their indices in 64 bits."""
    size, what = entries * bytes_each, f"a sequence of length {entries}"
    if entries > MAX_LENGTH:
        raise TooLargeError(
            f"{what} would take {size / 1e9:,.1f} GB, and the longest is {MAX_LENGTH}: use a smaller block"
        )
    memory(size, what, advice)


def numbers_in(name: str, value: ArrayLike) -> Complexes:
    """An array of any shape, in double precision."""
    if np.ma.is_masked(value):
        raise ValueError(f"{name} must have no masked entries: fill them first")
    array = np.asarray(value)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} must hold real or complex numbers, not {array.dtype}")
    return array.astype(np.complex128, copy=False)


def operand(name: str, value: ArrayLike, rows: int) -> Complexes:
    """One vector of the given length, several as columns, or a stack of such matrices."""
    array = numbers_in(name, value)
    if array.shape[-2:][:1] != (rows,):
        allowed = f"(..., {rows}, k)" if array.ndim > 2 else f"({rows},) or ({rows}, k)"
        raise ValueError(f"{name} must have shape {allowed}, not {array.shape}")
    return array


def finite(name: str, array: Array) -> None:
    if not np.isfinite(array).all():
        where = np.argwhere(~np.isfinite(array))[0].tolist()
        raise ValueError(f"{name} must be finite, but {name}{where} is {array[tuple(where)]}")


@cache
def _memory_limit() -> float:
    """Physical memory or the container's share of it, in bytes; infinite where neither is known."""
    limit = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") if hasattr(os, "sysconf") else math.inf
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        path = Path("/sys/fs/cgroup", name)
        if os.access(path, os.R_OK) and (text := path.read_text().strip()).isdigit():
            limit = min(limit, int(text))
    return limit


def memory(size: float, what: str, advice: str) -> None:
    if size > _memory_limit():
        raise TooLargeError(
            f"{what} would take {size / 1e9:,.1f} GB of memory, and there are "
            f"{_memory_limit() / 1e9:,.1f} GB: {advice}"
        )
