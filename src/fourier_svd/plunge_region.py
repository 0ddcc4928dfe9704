"""Where the singular values leave the plateau, and where they reach the tail."""

import bisect
import math
from functools import cached_property

import mpmath
import numpy as np

from . import _checks as checks
from . import _costs as costs
from . import mp
from ._math import regions, routes
from ._math.arithmetic import EPS
from ._types import Floats
from .block import FourierBlock, centring_phases, require_block
from .sequences import pdpss
from .values import log10_shares, values_above

TIE = 64 * EPS  # a share that is this near to tol, relatively, counts as equal and so lies outside
QUOTIENT_ERROR = 32 * EPS  # absolute, of the share that comes from a Rayleigh quotient


def plunge(A: FourierBlock, tol: float = 1e-12) -> range:
    """Find the modes with tol < sigma**2 / N < 1 - tol, for the values sigma of the unscaled block.

    Parameters
    ----------
    A : FourierBlock
    tol : float
        Above 0 and below 1/2. It may be far below eps.

    Returns
    -------
    range
        O(log N log(1/tol)) modes, or none. The modes outside it are not computed.

    See Also
    --------
    svd, svdvals : They take the result as `modes`.

    Examples
    --------
    >>> plunge(FourierBlock(2000, 1000, 500))
    range(232, 268)
    """
    N, p, q = require_block(A)
    tol = checks.between("tol", tol, 0, 0.5) * (1 + TIE)
    block = regions.reduce(N, p, q)
    if block.q == 0:  # every value is sqrt(N)
        return range(block.exact, block.exact)
    costs.check_plunge(block)

    stop = _first_mode_of_tail(block, tol)
    start = _PlateauSearch(block, tol).first_mode_of_plunge()
    return range(block.exact + start, block.exact + max(start, stop))


def _first_mode_of_tail(block: regions.Reduced, tol: float) -> int:
    N, p, q, _ = block
    return regions.plateau_end(N, p, q) + values_above(FourierBlock(N, p, q), math.sqrt(N * tol)).size


class _PlateauSearch:
    """A bisection for the first mode whose *outside share*, 1 - sigma**2/N, is above tol.

    That share may be far below the rounding of sigma. So each mode is judged in the cheapest of three
    ways that can tell.
    """

    def __init__(self, block: regions.Reduced, tol: float) -> None:
        N, p, q, _ = block
        earliest = block.middle - regions.plunge_half_width(p, q, math.log(tol))
        self._candidates = range(max(0, earliest), min(q, block.middle + 2))
        self._block = block
        self._A = FourierBlock(N, p, q)
        self._tol = tol

    def first_mode_of_plunge(self) -> int:
        return self._candidates.start + bisect.bisect(self._candidates, False, key=self._is_above_tol)

    def _is_above_tol(self, n: int) -> bool:
        if not routes.two_by_two_is_cheapest(self._block):
            share = self._by_rayleigh_quotient(n)
            if abs(share - self._tol) > QUOTIENT_ERROR:
                return share > self._tol
        if routes.two_by_two_is_in_reach(self._block):
            return bool(self._log10_outside[n - self._candidates.start] > math.log10(self._tol))
        return self._is_above_tol_in_mpmath(n)

    def _by_rayleigh_quotient(self, n: int) -> float:
        """Compute the outside share to a few eps, in O(p log p) time. An error in v enters only squared."""
        A = self._A
        _, right = centring_phases(A)
        v = right.conj() * pdpss(A.N, A.p, A.q, [n])[:, 0]
        return float(1 - np.sum(abs(A @ v) ** 2) / np.sum(abs(v) ** 2) / A.N)

    @cached_property
    def _log10_outside(self) -> Floats:
        """Compute it for all candidates at once, to relative accuracy, in O(N) time each."""
        _, outside = log10_shares(self._A, self._candidates)
        return outside

    def _is_above_tol_in_mpmath(self, n: int) -> bool:
        dps = 15 - int(math.log10(self._tol))  # enough to leave 15 digits after the subtraction
        costs.check_plunge_in_mpmath(self._block, dps, count=len(self._candidates).bit_length())
        (sigma,) = mp.svdvals(self._A, dps, [n])
        tau_squared = mpmath.fsub(self._A.N, mpmath.fmul(sigma, sigma, exact=True), exact=True)
        return bool(tau_squared > self._tol * self._A.N)
