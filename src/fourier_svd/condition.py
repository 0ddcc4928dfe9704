"""Condition numbers of any size, in double precision."""

import math

import numpy as np

from . import _checks as checks
from . import _costs as costs
from ._machinery import notices, threads
from ._machinery.progress import Progress
from ._math import condition_map
from ._types import Floats, Int, Report
from .block import FourierBlock, require_block
from .values import log10_svdvals


def log10_cond(A: FourierBlock) -> float:
    """Compute the decimal logarithm of the condition number sigma_max / sigma_min.

    With n = max(p, q), it takes O(n) memory and O(N) time, or O(n log n) if N is far above n. The relative
    error of the condition number is at most 1e-11, or 20 eps ln(cond) where that is larger.

    See Also
    --------
    cond : The condition number itself.
    log10_cond_map : The same for every block of one length.

    Examples
    --------
    >>> print(f"{log10_cond(FourierBlock(20000, 10000, 10000)):.6f}")
    5062.329630
    """
    unscaled = FourierBlock(*require_block(A))
    largest, smallest = log10_svdvals(unscaled, [0, -1])
    return float(largest - smallest)


def cond(A: FourierBlock) -> float:
    """Compute the condition number as a float. Past 1.8e308 it warns and returns inf: use `log10_cond`.

    See Also
    --------
    log10_cond : Its logarithm, which never overflows.
    fourier_svd.mp.cond : The same to any number of digits.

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


def log10_cond_map(N: Int, progress: bool | Report = False, shard: tuple[Int, Int] = (0, 1)) -> Floats:
    """Compute `log10_cond` of every block of the DFT of length N, in O(N**3) time.

    Parameters
    ----------
    N : int
    progress : bool or callable
        True reports on standard error. A function is called with (done, total) as work ends.
    shard : (index, count)
        Compute only this one of `count` nearly equal parts, and leave NaN in the other entries.

    Returns
    -------
    ndarray, shape (N, N)
        Entry [p - 1, q - 1] belongs to the p x q block.

    See Also
    --------
    log10_cond : One block, for any N.

    Examples
    --------
    >>> log10_cond_map(4).round(3)[1]
    array([0.   , 0.383, 0.151, 0.   ])
    """
    N = checks.integer("N", N, 1, checks.MAX_N)
    index, count = _shard(shard)
    report = checks.progress(progress, "log10_cond_map")
    costs.check_condition_map(N, count)

    result = np.empty((N, N))
    for row in result:  # one at a time, so that Ctrl-C is heard
        row.fill(np.nan)
    if index == 0:
        result[-1, :] = result[:, -1] = 0  # whole rows or columns are orthogonal

    blocks = condition_map.Blocks(N, widths=range(1 + index, N // 2 + 1, count))
    tasks = blocks.batches()

    def fill(batch: slice) -> None:
        _enter(result, blocks.extremes(batch))

    threads.run(fill, tasks, N**3 // count, Progress(report, len(tasks)))
    return result


def _shard(shard: object) -> tuple[int, int]:
    if not isinstance(shard, tuple | list) or len(shard) != 2:
        raise TypeError(f"shard must be a pair (index, count), not {shard!r}")
    count = checks.integer("shard[1]", shard[1], 1, checks.MAX_N)
    return checks.integer("shard[0]", shard[0], 0, count - 1), count


def _enter(result: Floats, extremes: condition_map.Extremes) -> None:
    """Write the four entries of the map that follow from each reduced block."""
    N, p, q = len(result), extremes.p, extremes.q

    # The block (N-q, N-p) has the same smallest value, and sqrt(N) for its largest.
    opposite = -extremes.ln_smallest / math.log(10)
    result[N - q - 1, N - p - 1] = result[N - p - 1, N - q - 1] = opposite

    # Where p + q = N, that block is this one. So this one is written second.
    own = (extremes.ln_largest - extremes.ln_smallest) / math.log(10)
    result[p - 1, q - 1] = result[q - 1, p - 1] = own
