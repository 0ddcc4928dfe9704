"""The dense matrices C, S and J, as Dirckx, Huybrechs and Ongenae define them."""

import numpy as np
import scipy.linalg

from .. import _checks as checks
from .. import _costs as costs
from .._math.phases import cos_pi, doubled_coordinates, indices, sin_pi, twiddle
from .._types import Complexes, Floats, Int


def centered_matrix(N: Int, p: Int, q: Int) -> Complexes:
    """Build C[j,l] = exp(-2 pi i x_j y_l / N), p x q, with x_j = j - (p-1)/2 and y_l = l - (q-1)/2."""
    N, p, q = checks.sizes(N, p, q)
    costs.check_dense(p, q, bytes_per_entry=80, advice="use FourierBlock, which stores no entries")
    return twiddle(doubled_coordinates(p)[:, None], doubled_coordinates(q), 4 * N)


def prolate_matrix(N: Int, p: Int, q: Int) -> Floats:
    """Build S(p,q) = C* C, q x q, with entries sin(pi p (j-l) / N) / sin(pi (j-l) / N).

    This is the periodic prolate matrix, not that of MATLAB's gallery. For the eigenvalues of the latter,
    see `log10_concentration`.
    """
    N, p, q = checks.sizes(N, p, q)
    costs.check_dense(q, q, bytes_per_entry=8, advice="pdpss gives its eigenvectors without it")
    lag = indices(1, q - 1)
    return scipy.linalg.toeplitz(np.r_[float(p), sin_pi(p, lag, N) / sin_pi(1, lag, N)])


def commuting_tridiagonal(N: Int, p: Int, q: Int) -> Floats:
    """Build J(p,q), which commutes with S(p,q), as a dense q x q matrix."""
    N, p, q = checks.sizes(N, p, q)
    costs.check_dense(q, q, bytes_per_entry=8, advice="pdpss gives its eigenvectors without it")
    diagonal, off_diagonal = diagonals_of_J(N, p, q)
    J = np.diag(diagonal)
    l = indices(0, q - 1)
    J[l, l + 1] = J[l + 1, l] = off_diagonal
    return J


def diagonals_of_J(N: int, p: int, q: int) -> tuple[Floats, Floats]:
    """Return the diagonal and the off-diagonal of J(p,q)."""
    k = indices(1, q - 1)
    diagonal = cos_pi(1, doubled_coordinates(q), N) * cos_pi(1, indices(p, 1), N)
    return diagonal, -sin_pi(1, k, N) * sin_pi(1, q - k, N)
