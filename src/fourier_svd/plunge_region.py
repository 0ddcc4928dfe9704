"""Where the singular values leave the plateau, and where they reach the tail."""

import bisect
import math
from functools import cache

import mpmath
import numpy as np

from . import _checks as checks
from . import _notices as notices
from . import mp
from ._kernels.compiler import EPS
from ._kernels.routes import in_reach, is_near, plateau_end, plunge_half_width, reduced
from .block import FourierBlock, centring_phases, require_block
from .mp import context
from .sequences import pdpss
from .values import log10_shares, values_above


def plunge(A: FourierBlock, tol: float = 1e-12) -> range:
    """The modes with tol < sigma**2 / N < 1 - tol, for the values sigma of the unscaled block.

    Parameters
    ----------
    A : FourierBlock
    tol : float
        Above 0 and below 1/2. It may be far below eps.

    Returns
    -------
    range
        O(log N log(1/tol)) modes, or none. The modes outside it are not computed.

    Examples
    --------
    >>> plunge(FourierBlock(2000, 1000, 500))
    range(232, 268)
    """
    N, p, q = require_block(A)
    # A share that equals tol but for rounding counts as equal, and so lies outside.
    tol = checks.tolerance("tol", tol, below=0.5) * (1 + 64 * EPS)
    exact, p, q = reduced(N, p, q)
    if not q:
        return range(exact, exact)
    if not is_near(N, p):  # for `_rough_leak`
        checks.length(p, 128 * (p + q) // p, "use a smaller block")
        notices.duration(3e-6 * (p + q), "the plunge lies around mode pq/N, where svdvals is quicker")
    unscaled, middle = FourierBlock(N, p, q), p * q // N
    stop = exact + plateau_end(N, p, q) + values_above(unscaled, math.sqrt(N * tol)).size
    candidates = range(max(0, middle - plunge_half_width(p, q, math.log(tol))), min(q, middle + 2))
    outside = cache(lambda: log10_shares(unscaled, candidates)[1])

    def leaks(n: int) -> bool:
        """Whether 1 - sigma_n**2 / N > tol, by the cheapest way that can tell."""
        if not is_near(N, p) and abs((leak := _rough_leak(unscaled, n)) - tol) > 32 * EPS:
            return leak > tol
        if in_reach(N, p):
            return bool(outside()[n - candidates.start] > math.log10(tol))
        dps, advice = 15 - int(math.log10(tol)), "a tol of 1e-14 or more seldom needs mpmath"
        context.arguments(dps, [n], q, 1, p, advice)  # its check of the memory, with our advice
        notices.duration(2e-5 * (p + q) * math.log2(len(candidates) + 1), advice)
        (sigma,) = mp.svdvals(unscaled, dps, [n])
        return bool(mpmath.fsub(N, mpmath.fmul(sigma, sigma, exact=True), exact=True) > tol * N)

    start = exact + candidates.start + bisect.bisect(candidates, False, key=leaks)
    return range(start, max(start, stop))


def _rough_leak(A: FourierBlock, n: int) -> float:
    """1 - sigma_n**2 / N to a few eps, whatever the error in v: it is a Rayleigh quotient."""
    v = centring_phases(A)[1].conj() * pdpss(A.N, A.p, A.q, [n])[:, 0]
    return float(1 - np.sum(abs(A @ v) ** 2) / np.sum(abs(v) ** 2) / A.N)
