"""The algorithm of Dirckx, Huybrechs and Ongenae (arXiv:2208.12583), to be read beside it.

It is here for comparison. At best its values have an *absolute* error of a few eps times the
largest. When N is far above p and q, J has clusters, and both vectors and values fail: it warns.
Two places depart from the printed text, as the authors' own code does: the factor in (13), and the
mode that gives the smallest value when q > p. Modes are ordered by increasing eigenvalue of J.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import mpmath
import numpy as np
import scipy.linalg

from .. import _checks as checks
from .. import _notices as notices
from .._checks import Complexes, Floats
from ..block import FourierBlock, centring_phases, fft_product, require_block
from ..mp import context
from .in_mpmath import projection, projection_seconds
from .matrices import tridiagonal_bands

__all__ = ["cond", "svd", "svdvals"]


def svd(
    A: FourierBlock, route: str = "projection", products: str = "auto", full_matrices: bool = False
) -> tuple[Complexes, Floats, Complexes]:
    """U, s and Vh from the eigenvectors of the tridiagonal matrices.

    Parameters
    ----------
    A : FourierBlock
    route : {"projection", "matvec"}
        Take u from J(q,p) and sigma from u* A v; or take both from A v = sigma u, which gives
        rounding noise for u once sigma nears eps times the largest value.
    products : {"auto", "dense", "fft"}
        Multiply by the dense block or by an FFT of length N; "auto" compares pq with N log N.
    full_matrices : bool
        Complete U or V with the remaining eigenvectors.
    """
    N, p, q = require_block(A)
    r = min(p, q)
    checks.choice("route", route, ("projection", "matvec"))
    checks.flag("full_matrices", full_matrices)
    advice = "use fourier_svd.svd, which takes modes="
    products = _choose_products(A, products, r, advice)
    checks.memory(48 * max(p, q) ** 2, f"the textbook SVD of a {p} x {q} block", advice)
    notices.duration(3e-11 * (p**3 + q**3) + r * _product_seconds(A, products, 2e-10), advice)
    _warn_of_clusters(A)

    left, right = _scalings(A)
    V = right * _eigenvectors(N, p, q)
    AV = _multiplier(A, products)(V[:, :r])
    if route == "projection":
        U = left * _eigenvectors(N, q, p)
        sigma_hat = np.einsum("jk,jk->k", U[:, :r].conj(), AV)
        sigma = abs(sigma_hat)
        U[:, :r] *= np.exp(1j * np.angle(sigma_hat))  # printed as its reciprocal
    else:
        sigma = np.linalg.norm(AV, axis=0)
        U = AV / np.where(sigma > 0, sigma, 1)
        if full_matrices and p > r:
            U = np.hstack([U, left * _eigenvectors(N, q, p)[:, r:]])
    return (U, sigma, V.conj().T) if full_matrices else (U[:, :r], sigma, V[:, :r].conj().T)


def svdvals(
    A: FourierBlock, modes: checks.Modes = None, products: str = "auto", dps: int | None = None
) -> Any:
    """The projections |u* A v|, from one eigenvector of each tridiagonal matrix for each mode.

    With `dps`, from 17 on, all of it is done in mpmath at that *fixed* working precision: J as printed,
    Rayleigh-quotient iteration and a dense product. The result is then a list of `mpf`, and its error is
    still absolute, in the last few digits of the largest value. It warns where that fails.
    """
    return _projections(A, modes, products, dps, "use fourier_svd.svdvals")


def cond(A: FourierBlock, products: str = "auto", dps: int | None = None) -> Any:
    """The condition number from the two extreme modes, as a float or, with `dps`, as an `mpf`.

    Near the inverse of the working precision, or sooner if J has small gaps, it is noise, and it warns.
    """
    # The last of min(p, q) modes. As printed it is the last of J(p,q), a null vector if q > p.
    largest, smallest = _projections(A, [0, -1], products, dps, "use fourier_svd.log10_cond")
    unit = mpmath.mpf(10) ** -(16 if dps is None else int(dps))
    if smallest < largest * (10 * unit + (2 * unit / _lowest_gap(A)) ** 2):  # u and v each add their error
        notices.warn("the smallest value is rounding noise: use fourier_svd.cond")
    if dps is None:
        return float(largest / smallest) if smallest else math.inf
    return mpmath.fdiv(largest, smallest, dps=int(dps)) if smallest else mpmath.inf


def _projections(A: FourierBlock, modes: checks.Modes, products: str, dps: int | None, advice: str) -> Any:
    N, p, q = require_block(A)
    if dps is not None:
        checks.choice("products, when dps is given,", products, ("auto", "dense"))
        checks.integer("dps", dps, 17, context.MAX_DPS)
        dps, chosen = context.arguments(dps, modes, min(p, q), 1, max(p, q), advice)
        notices.duration(projection_seconds(N, p, q, dps, len(chosen)), advice)
        _warn_of_clusters(A, -dps / 2 - 1)  # a value is off by the square of the error of the vectors
        with context.digits(dps):
            return [context.export(projection(N, p, q, n) * context.entry_scale(A)) for n in chosen]
    wanted = checks.modes(modes, min(p, q))
    checks.length(max(p, q), 150, advice)
    products = _choose_products(A, products, 1, advice)
    notices.duration(wanted.size * (6e-7 * (p + q) + _product_seconds(A, products, 1e-9)), advice)
    _warn_of_clusters(A)
    (left, right), multiply = _scalings(A), _multiplier(A, products)
    pairs = ((left * _eigenvectors(N, q, p, n), right * _eigenvectors(N, p, q, n)) for n in wanted)
    return np.abs([np.vdot(u, multiply(v)) for u, v in pairs])


def _eigenvectors(N: int, p: int, q: int, mode: int | None = None) -> Floats:
    """One or all of J(p,q)'s, by increasing eigenvalue. The preprint's "decreasing" is S's order."""
    bands = tridiagonal_bands(N, p, q)
    if mode is None:
        return scipy.linalg.eigh_tridiagonal(*bands, lapack_driver="stevd")[1]
    return scipy.linalg.eigh_tridiagonal(
        *bands, select="i", select_range=(mode, mode), lapack_driver="stebz"
    )[1]


def _scalings(A: FourierBlock) -> tuple[Complexes, Complexes]:
    """The diagonals, as columns, that turn the eigenvectors of J(q,p) and J(p,q) into vectors of A."""
    left, right = centring_phases(A)
    return left[:, None], right.conj()[:, None]


def _lowest_gap(A: FourierBlock) -> float:
    """Roughly. J has norm about 1, so its eigenvectors are off by about the rounding unit over this."""
    angle = math.pi / A.N
    return 2 * angle * max(angle, 2 * math.sin(angle * A.p / 2) * math.sin(angle * A.q / 2))


def _warn_of_clusters(A: FourierBlock, log10_least: float = -11) -> None:
    if math.log10(gap := _lowest_gap(A)) < log10_least:
        notices.warn(
            f"J has gaps of about {gap:.0e}, so the textbook route is inaccurate: use fourier_svd.svd"
        )


def _choose_products(A: FourierBlock, products: str, columns: int, advice: str) -> str:
    if checks.choice("products", products, ("auto", "dense", "fft")) == "auto":
        products = "dense" if A.p * A.q < A.N * math.log2(A.N) else "fft"
    else:
        advice = f"leave products at 'auto', or {advice}"
    size = A.p * A.q if products == "dense" else A.N * (columns + 1)
    checks.memory(16 * size, f"{products} products with {A!r}", advice)
    return products


def _product_seconds(A: FourierBlock, products: str, per_entry: float) -> float:
    """Roughly, for one vector. A dense product is quicker `per_entry` when many are taken at once."""
    return per_entry * A.p * A.q if products == "dense" else 2e-9 * A.N * math.log2(A.N)


def _multiplier(A: FourierBlock, products: str) -> Callable[[Complexes], Complexes]:
    return partial(np.matmul, A.toarray()) if products == "dense" else partial(fft_product, A)
