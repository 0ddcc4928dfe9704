"""A private mpmath context, and sines in it, for `mp` and `textbook`."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

import mpmath
from mpmath import mpf

from .. import _checks as checks
from .._checks import Modes
from ..block import FourierBlock, scale_power

MAX_DPS = 100_000

# A private context leaves the caller's precision alone. The lock guards it and mpmath's caches
# of constants, and is held across a fork so that no child inherits it from a vanished thread.
ctx = mpmath.MPContext()
_lock = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release)


def arguments(
    dps: int, modes: Modes, count: int, kept: int, length: int, advice: str
) -> tuple[int, list[int]]:
    """Check `dps` and `modes`, and that there is room for `kept` numbers a mode and for the work."""
    dps = checks.integer("dps", dps, 1, MAX_DPS)
    size = 250 + dps // 2  # bytes of one mpmath number
    checks.length(length, 5 * size, advice)
    return dps, checks.modes(modes, count, kept * size, f", or {advice}").tolist()


def seconds(dps: float, operations: float, sines: float) -> float:
    """Roughly what that many products or quotients, and sines, take at this precision."""
    return (1.2e-6 + 2.5e-5 * (dps / 5000) ** 1.35) * (operations + 0.6 * dps**0.5 * sines)


@contextmanager
def digits(dps: int) -> Iterator[None]:
    with _lock:
        ctx.dps = dps
        yield


def export(x: mpf) -> mpf:
    """x, rounded to the private precision, as a number of the global context."""
    return mpmath.mp.convert(+x)


def entry_scale(A: FourierBlock) -> mpf:
    return ctx.mpf(A.N) ** -scale_power(A)


def sine(k: int, N: int) -> mpf:
    """sin(pi k / 2N), with the angle reduced to [-pi/2, pi/2] in integers."""
    k = (k + N) % (4 * N) - N
    return _cached_sine(min(k, 2 * N - k), N, ctx.prec)


@lru_cache(maxsize=2**13)
def _cached_sine(k: int, N: int, prec: int) -> mpf:
    return ctx.sinpi(ctx.mpf(k) / (2 * N))
