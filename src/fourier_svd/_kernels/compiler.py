"""How the kernels are compiled, and the two helpers that they share."""

import math
from collections.abc import Callable
from typing import TypeVar

import numba

from . import cache

Kernel = TypeVar("Kernel", bound=Callable)

EPS = 2.0**-52
OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}


def compiled(function: Kernel) -> Kernel:
    """Compile without the GIL at the first call, and keep the code on disk."""
    cache.attach(kernel := numba.njit(**OPTIONS)(function))
    return kernel


# Compiles only as a part of its one caller, so that what it calls is not optimised once more.
inlined = numba.njit(inline="always", **OPTIONS)


@compiled
def sine(k: int, N: int) -> float:
    """sin(pi k / 2N) to relative accuracy: the angle is reduced to [0, pi/2] in integers."""
    k %= 4 * N
    sign, k = (1.0, k) if k < 2 * N else (-1.0, k - 2 * N)
    return sign * math.sin(math.pi * (k if k <= N else 2 * N - k) / (2 * N))


@compiled
def two_sum(total: float, increment: float) -> tuple[float, float]:
    """The rounded sum and what it lost, for a smaller increment.

    A long smooth sequence adds nearly the same increment each time, so its roundings do not
    average out: unless they are carried along, the error grows in proportion to the length.
    """
    rounded = total + increment
    return rounded, increment - (rounded - total)
