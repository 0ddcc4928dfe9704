"""Singular values to relative accuracy, however small. `_math.routes` chooses a formula for each."""

import math
import sys
from functools import lru_cache
from typing import NamedTuple

import gmpy2
import numpy as np

from . import _checks as checks
from . import _costs as costs
from ._machinery.progress import SILENT, Progress
from ._math import regions, routes, shares
from ._math.arithmetic import ldexp
from ._types import Floats, Integers, Modes, Report
from .block import FourierBlock, require_block, scale_power

SMALLEST_NORMAL = sys.float_info.min  # a float below this has no relative accuracy
LN_UNDERFLOW = math.log(SMALLEST_NORMAL)


def svdvals(A: FourierBlock, modes: Modes = None) -> Floats:
    """Compute the singular values of A, each to relative accuracy.

    Parameters
    ----------
    A : FourierBlock
    modes : range, slice or list, optional
        Which of the min(p, q) values, numbered from 0 in non-increasing order. All by default.

    Returns
    -------
    ndarray, shape (k,)
        Values below 2.2e-308 are returned as 0; `log10_svdvals` still has them.

    See Also
    --------
    log10_svdvals : Their logarithms, which never underflow.
    log10_shares : How far a value on the plateau is from sqrt(N).
    svd : The vectors too.
    fourier_svd.mp.svdvals : The same to any number of digits.

    Notes
    -----
    The cost is that of `log10_svdvals`, but the work stops where the values underflow.

    Examples
    --------
    >>> print(f"{svdvals(FourierBlock(230, 112, 65))[-1]:.10e}")
    7.2047266719e-26
    """
    require_block(A)
    return values_as_floats(A, _mode_numbers(A, modes), LN_UNDERFLOW)


def log10_svdvals(A: FourierBlock, modes: Modes = None, progress: bool | Report = False) -> Floats:
    """Compute the decimal logarithms of the singular values of A, which never underflow.

    Parameters
    ----------
    A : FourierBlock
    modes : range, slice or list, optional
        Which of the min(p, q) values, numbered from 0 in non-increasing order. All by default.
    progress : bool or callable
        True reports on standard error. A function is called with (done, total) as work ends.

    Returns
    -------
    ndarray, shape (k,)

    See Also
    --------
    svdvals : The values themselves.
    log10_shares : How far a value on the plateau is from sqrt(N).
    log10_cond : The first less the last.

    Notes
    -----
    A mode takes O(N) time. If N is far above n = max(p, q), there are cheaper ways: a mode up to pq/N
    takes O(n), as does each step from one mode to the next, and the last mode takes O(n log n).
    For N above both 2**27 and 16 n, only these ways are used, so a lone mode in the tail can take O(pq).
    The memory is O(n), or at most about 2 GB if that is more.

    Examples
    --------
    >>> print(f"{log10_svdvals(FourierBlock(10**12, 50, 50))[-1]:.6f}")
    -514.511240
    """
    N, p, q = require_block(A)
    wanted = _mode_numbers(A, modes)
    report = checks.progress(progress, "log10_svdvals")

    plan = routes.choose_routes(N, p, q, wanted)
    costs.check_singular_values(plan)
    steps = Progress(report, plan.count_batches()) if report else SILENT
    sigma = routes.follow(plan, steps)

    scaling = _scaling(N, p * q, scale_power(A))
    logs = np.log10(sigma.mantissa / scaling.divisor) + sigma.exponent * math.log10(2)
    return np.minimum(logs, scaling.log10_bound)


def log10_shares(
    A: FourierBlock, modes: Modes = None, progress: bool | Report = False
) -> tuple[Floats, Floats]:
    """Compute log10 of the share of each mode's energy that falls in the block's rows, and of the rest.

    Parameters
    ----------
    A, modes, progress
        As for `log10_svdvals`. There are min(p, q) modes: if p < q, the q - p signals that have no
        energy in the rows are not among them.

    Returns
    -------
    inside, outside : ndarray, shape (k,)
        log10 of sigma**2/N and of 1 - sigma**2/N, for the unscaled block. Both shares keep their relative
        accuracy at any depth. `outside` is -inf for the first p + q - N modes, where it is exactly 0.

    See Also
    --------
    log10_svdvals : The singular values, which cost less on the plateau.
    log10_concentration : The two shares of Slepian's tapers.

    Notes
    -----
    The cost is that of `log10_svdvals`, but a mode on the plateau takes O(N) time unless its sigma is
    exactly sqrt(N). Such a mode is refused if N is above both 2**27 and 16 n. Here n is max(p, q), or
    N - min(p, q) if that is less.

    Examples
    --------
    >>> inside, outside = log10_shares(FourierBlock(36, 18, 18), [0, -1])
    >>> print(f"{outside[0]:.9f}  {inside[1]:.9f}")
    -15.797136844  -15.797136844
    """
    N, p, q = require_block(A)
    wanted = _mode_numbers(A, modes)
    report = checks.progress(progress, "log10_shares")

    plan = shares.choose_routes(N, p, q, wanted)
    costs.check_both_shares(plan)
    steps = Progress(report, plan.count_batches()) if report else SILENT
    return shares.log10_from_odds(shares.ln_odds(plan, steps))


def _mode_numbers(A: FourierBlock, modes: Modes) -> Integers:
    selection = checks.modes(modes, min(A.shape))
    costs.check_modes(selection.size)
    return selection.to_array()


def values_as_floats(
    A: FourierBlock, modes: Integers, ln_floor: float, levels: Floats | None = None
) -> Floats:
    """Compute the values of A at valid modes. For the other arguments, see `routes.Plan` and `follow`."""
    N, (p, q) = A.N, A.shape
    plan = routes.choose_routes(N, p, q, modes, ln_floor)
    costs.check_singular_values(plan)
    sigma = routes.follow(plan, levels=levels)
    scaling = _scaling(N, p * q, scale_power(A))
    values = ldexp(sigma.mantissa / scaling.divisor, sigma.exponent)
    return np.where(values < SMALLEST_NORMAL, 0.0, np.minimum(values, scaling.bound))


def values_above(A: FourierBlock, least: float) -> Floats:
    """Compute the values of A from the end of the plateau on, as long as they are above `least`.

    `least` refers to the unscaled block, but the values that are returned have the scale of A.
    """
    N, (p, q) = A.N, A.shape
    ln_least = math.log(least)
    start = regions.plateau_end(N, p, q)

    def values_up_to(stop: int) -> Floats:
        return values_as_floats(A, np.arange(start, stop, dtype=np.int64), ln_least)

    likely_stop = p * q // N + regions.plunge_half_width(p, q, ln_tol=2 * ln_least - math.log(N))
    sigma = values_up_to(min(likely_stop, p, q))
    if likely_stop < min(p, q) and sigma[-1] > least * A.scale:  # the estimate fell short
        sigma = values_up_to(min(p, q))
    return sigma[sigma > least * A.scale]


class _Scaling(NamedTuple):
    """What turns a value of the unscaled block into one of A."""

    divisor: float
    bound: float  # no value of A exceeds sqrt(min(N, pq)) / divisor. This is that number, rounded down
    log10_bound: float  # also rounded down


@lru_cache
def _scaling(N: int, entries: int, power: float) -> _Scaling:
    """Work out the scaling of a block with so many entries, each of the modulus N**-power."""
    wide = gmpy2.context(precision=200, round=gmpy2.RoundDown)
    double = gmpy2.context(precision=53, round=gmpy2.RoundDown)
    squared_bound = gmpy2.mpfr(gmpy2.mpq(min(N, entries), N ** round(2 * power)), 0, wide)
    return _Scaling(
        divisor=math.sqrt(N ** (2 * power)),
        bound=float(double.sqrt(squared_bound)),
        log10_bound=float(double.log10(squared_bound)) / 2,
    )
