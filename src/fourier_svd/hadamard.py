"""The DFT of length N + 1 from a few of length N, through a low-rank Hadamard product."""

import math

import numpy as np
import scipy.fft

from . import _checks as checks
from . import _costs as costs
from ._types import Complexes, Int
from .block import FourierBlock
from .decomposition import svd
from .operators import Conjugate, Operator
from .values import values_above

NEGLIGIBLE = 1e-6  # terms below this share of the tolerance are not even looked at


class HadamardProduct(Operator):
    """G = F o conj(H), the leading N x N block of the DFT of length N + 1, as a `LinearOperator`.

    F is the DFT of length N, and H the N x N block of the DFT of length N (N + 1). Each term
    sigma u v* of H adds sigma diag(conj u) F diag(v) to G, so a product takes `rank` FFTs.
    This shows the link between the lengths: ``FourierBlock(N + 1, N, N) @ x`` is faster.

    Parameters
    ----------
    N : int
        At most 31,622,776, so that N (N + 1) is at most 10**15.
    tol : float
        A bound on ``norm(error) / norm(G)`` in the 2-norm, above 1e-15 and below 1.
        Rounding adds a few eps.

    Attributes
    ----------
    rank : int
        The terms of H that are kept.

    Examples
    --------
    >>> G, x = HadamardProduct(100, tol=1e-10), np.ones(100)
    >>> G.rank, np.allclose(G @ x, np.fft.fft(x, 101)[:100])
    (11, True)
    """

    def __init__(self, N: Int, tol: float = 1e-12) -> None:
        N = checks.integer("N", N, 1, math.isqrt(checks.MAX_N))
        tol = checks.between("tol", tol, 1e-15, 1)
        super().__init__(N, N)
        H = FourierBlock(N * (N + 1), N, N)
        terms = values_above(H, NEGLIGIBLE * tol * N).size  # H has no plateau, and a norm of about N
        costs.check_hadamard_product(N, terms)
        U, sigma, Vh = svd(H, modes=range(terms))

        # Relative to F, a term has a norm of at most sigma max|u| max|v|. Drop terms from the end.
        bounds = sigma * abs(U).max(axis=0) * abs(Vh).max(axis=1)
        self.rank = int(np.count_nonzero(np.cumsum(bounds[::-1]) > tol))
        self._left = (sigma * U).T[: self.rank].conj()
        self._right = Vh[: self.rank].conj()

    def _apply(self, X: Complexes) -> Complexes:
        result = np.zeros_like(X.T)
        for left, right in zip(self._left, self._right, strict=True):
            result += left * scipy.fft.fft(right * X.T, overwrite_x=True)
        return result.T

    def _adjoint(self) -> Operator:
        return Conjugate(self)

    def _transpose(self) -> Operator:
        return self  # G is symmetric
