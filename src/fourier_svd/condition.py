"""Condition numbers of any size, in double precision."""

import math

import numpy as np

from . import _checks as checks
from . import _notices as notices
from ._checks import Floats, Integers
from ._kernels import angle, routes, sweeps, threads
from ._kernels.batches import NO_GUESSES, sine_table
from .block import FourierBlock, require_block
from .values import log10_svdvals


def log10_cond(A: FourierBlock) -> float:
    """The decimal logarithm of the condition number sigma_max / sigma_min.

    With n = max(p, q), it takes O(n) memory and O(N) time, or O(n log n) if N is far above n. The relative
    error of the condition number is at most 1e-11, or 20 eps ln(cond) where that is larger.

    Examples
    --------
    >>> print(f"{log10_cond(FourierBlock(20000, 10000, 10000)):.6f}")
    5062.329630
    """
    largest, smallest = log10_svdvals(FourierBlock(*require_block(A)), [0, -1])
    return float(largest - smallest)


def cond(A: FourierBlock) -> float:
    """The condition number as a float. Past 1.8e308 it warns and returns inf: use `log10_cond`.

    Examples
    --------
    >>> print(f"{cond(FourierBlock(256, 128, 128)):.9e}")
    1.503214859e+63
    """
    digits = log10_cond(A)
    try:
        return 10.0**digits
    except OverflowError:
        notices.warn(
            f"the condition number, 10**{digits:.1f}, overflows a float: use log10_cond", RuntimeWarning
        )
        return math.inf


def log10_cond_map(
    N: int, progress: bool | threads.Report = False, shard: tuple[int, int] = (0, 1)
) -> Floats:
    """`log10_cond` of every block of the DFT of length N, in O(N**3) time.

    Parameters
    ----------
    N : int
    progress : bool or callable
        True reports on standard error. A function is called with (done, total) as work ends.
    shard : (index, count)
        Compute only this one of `count` nearly equal shares, and leave NaN in the other entries.

    Returns
    -------
    ndarray, shape (N, N)
        Entry [p - 1, q - 1] belongs to the p x q block.

    Examples
    --------
    >>> log10_cond_map(4).round(3)[1]
    array([0.   , 0.383, 0.151, 0.   ])
    """
    N = checks.integer("N", N, 1, checks.MAX_N)
    checks.memory(8 * N * N, f"the {N} x {N} map", "log10_cond gives single entries")
    if not isinstance(shard, tuple | list) or len(shard) != 2:
        raise TypeError(f"shard must be a pair (index, count), not {shard!r}")
    count = checks.integer("shard[1]", shard[1], 1, checks.MAX_N)
    index = checks.integer("shard[0]", shard[0], 0, count - 1)
    report = threads.reporter("log10_cond_map", progress)
    threads.duration(2e-10 * N**3 / count, "log10_cond gives single entries, and shard= divides the work")

    result = np.full((N, N), np.nan)
    if index == 0:
        result[-1, :] = result[:, -1] = 0  # whole rows or columns are orthogonal
    sines, widths = sine_table(N, N), range(1 + index, N // 2 + 1, count)
    bands = np.vstack([sweeps.band(N, p) for p in range(N)])

    def extremes(q: int) -> tuple[int, Integers, Floats, Floats]:
        """ln of the largest and the smallest value, over sqrt(N), for p = q, ..., N - q side by side."""
        p = np.arange(q, N - q + 1, dtype=np.int64)
        steep = p[p * q // N <= routes.plunge_half_width(q, q)]  # the others have a plateau
        both, modes = np.concatenate([steep, p]), np.array([0, q - 1], np.int64).repeat([steep.size, p.size])
        mantissa, exponent, _ = angle.values(sines, bands[both], N, both, q, modes, NO_GUESSES)
        logs, largest = np.log(mantissa / math.sqrt(N)) + exponent * math.log(2), np.zeros(p.size)
        largest[: steep.size] = logs[: steep.size]
        return q, p, largest, logs[steep.size :]

    for done, (q, p, largest, smallest) in enumerate(threads.results(extremes, widths, N**3 // count), 1):
        # The block (N-q, N-p) has the same smallest value, and sqrt(N) for its largest.
        # Where p + q = N it is this block itself, which is therefore written second.
        result[N - q - 1, N - p - 1] = result[N - p - 1, N - q - 1] = -smallest / math.log(10)
        result[p - 1, q - 1] = result[q - 1, p - 1] = (largest - smallest) / math.log(10)
        if report:
            report(done, len(widths))
    return result
