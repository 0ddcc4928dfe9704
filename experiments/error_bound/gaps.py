"""The two theorems as formulas: how far the eigenvalues of J stand apart, and what error follows from that.

They are about the *regular* modes, those with 0 < sigma < sqrt(N). Nothing here uses the library.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigh_tridiagonal

from experiments.claims.yardsticks import EPS, diagonals_of_J

ROUNDING_OF_J = 22 * EPS  # in the 2-norm, when the ten lines form it


class Gaps(NamedTuple):
    """What the error bound needs to know of a mode v, and of its partner w on the other columns."""

    N: int
    gamma: NDArray  # the least distance from the eigenvalue of v, or of w, to another of its matrix
    R: NDArray  # the sum of the reciprocals of all those distances
    Gamma: NDArray  # the gap between the two eigenvalues of the 2 x 2 matrix

    def amplification(self) -> NDArray:
        """Return the factor by which an error of the eigenvalues and vectors can grow."""
        return 1.4 * self.R + (8 / self.gamma + 4) / self.Gamma

    def rounding(self) -> NDArray:
        """Bound what the rounding of the steps after the eigensolver adds."""
        return self.N * EPS * (2 / self.Gamma + 4 * (self.N + 5) * math.log(self.N))

    def largest_delta(self) -> NDArray:
        """Return the error of the eigensolver at which the bound reaches 1."""
        return (1 - self.rounding()) / self.amplification() - 2 * ROUNDING_OF_J

    def error_bound(self, delta: float | NDArray) -> NDArray:
        """Bound the error of ln(sigma). Past 1 the theorem says nothing, and so the bound is infinite."""
        bound = (delta + 2 * ROUNDING_OF_J) * self.amplification() + self.rounding()
        return np.where(delta <= self.largest_delta(), bound, np.inf)


def regular_modes(N: int, p: int, q: int) -> NDArray:
    return np.arange(max(0, p + q - N), min(p, q))


def below_and_above(N: int, p: int, q: int) -> tuple[float, float]:
    """Bound the gaps on either side of the eigenvalue of a regular mode of J(p,q), from below."""
    columns = _cosine_drop(N, q - 1, q + 1)
    return _cosine_drop(N, p - 1, p) * columns, _cosine_drop(N, p, p + 1) * columns


def in_advance(N: int, p: int, q: int) -> Gaps:
    """Take the worst that the theorems allow. It serves every regular mode."""
    g = min(below_and_above(N, p, q))
    return Gaps(N, gamma=np.array(g), R=np.array(N / g), Gamma=np.array(_cosine_drop(N, p - 1, p + 1)))


def computed(N: int, p: int, q: int) -> Gaps:
    """Take them from LAPACK, for each regular mode."""
    n = regular_modes(N, p, q)
    v_distances, v = _distances_and_vectors(N, p, q, n)
    w_distances, w = _distances_and_vectors(N, p, N - q, p - 1 - n)
    distances = np.hstack([v_distances, w_distances])
    Delta = (v[1:] * v[:-1]).sum(axis=0) - (w[1:] * w[:-1]).sum(axis=0)
    return Gaps(N, distances.min(axis=1), (1 / distances).sum(axis=1), np.hypot(Delta, 2 * v[0] * w[0]))


def delta_of_lapack(N: int, p: int, q: int) -> float:
    """Estimate the error of LAPACK on both matrices, as far as double precision can tell."""
    return max(_delta(N, p, q), _delta(N, p, N - q))


def _delta(N: int, p: int, q: int) -> float:
    """An eigenvalue is off by at most its residual. So at the true one, the residual is at most doubled."""
    diagonal, beside = diagonals_of_J(N, p, q)
    chi, V = eigh_tridiagonal(diagonal, beside, lapack_driver="stevd")
    residuals = (diagonal[:, None] - chi) * V
    residuals[1:] += beside[:, None] * V[:-1]
    residuals[:-1] += beside[:, None] * V[1:]
    squared_norms = np.array([math.fsum(v * v) for v in V.T])
    return float(max(2 * np.linalg.norm(residuals, axis=0).max(), abs(squared_norms - 1).max()))


def _distances_and_vectors(N: int, p: int, q: int, n: NDArray) -> tuple[NDArray, NDArray]:
    """Each mode gets a row of distances, with an infinite one to itself, and a column for its vector."""
    chi, V = eigh_tridiagonal(*diagonals_of_J(N, p, q), lapack_driver="stevd")
    return np.where(n[:, None] == np.arange(q), np.inf, abs(chi[n, None] - chi)), V[:, n]


def _cosine_drop(N: int, j: int, k: int) -> float:
    """Return cos(pi j/N) - cos(pi k/N), without a subtraction."""
    return 2 * math.sin(math.pi * (j + k) / (2 * N)) * math.sin(math.pi * (k - j) / (2 * N))
