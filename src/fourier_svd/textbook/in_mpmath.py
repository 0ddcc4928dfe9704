"""The preprint's projection in mpmath. It uses J as printed, not our difference form or our sweep."""

from functools import lru_cache

import numpy as np
import scipy.linalg
from mpmath import mpf

from ..mp.context import ctx, seconds, sine


def projection(N: int, p: int, q: int, n: int) -> mpf:
    """|u* A v| for mode n of the unscaled block, at the current precision.

    The diagonal scalings cancel in it, which leaves u^T C v. Both vectors have the parity of n, so
    only the cosine or the sine of C contributes, and the four quarters of the double sum are equal.
    """
    v = eigenvector(*_bands(N, p, q, ctx.prec), n)
    u = v if p == q else eigenvector(*_bands(N, q, p, ctx.prec), n)
    sines, quarter_turn, folded = _Sines(N), 0 if n % 2 else N, _fold(v)
    rows = (
        [sines[(x * y + quarter_turn) % (4 * N)] for y in range(q - 1, -1, -2)] for x in range(p - 1, -1, -2)
    )
    return abs(ctx.fdot(_fold(u), (ctx.fdot(row, folded) for row in rows)))


def projection_seconds(N: int, p: int, q: int, dps: int, count: int) -> float:
    """Roughly what `count` projections take. Each sine is computed once if `_Sines` has room for all."""
    sines = min(p * q / 4, N) if N < 2**15 else p * q / 8
    return count * seconds(dps, 0.15 * p * q + 60 * (p + q), sines)


class _Sines(dict[int, mpf]):
    """sin(pi k / 2N) by k, each computed when it is first needed."""

    def __init__(self, N: int) -> None:
        self.N = N

    def __missing__(self, k: int) -> mpf:
        if len(self) > 2**16:
            self.clear()
        return self.setdefault(k, sine(k, self.N))


def _fold(v: list[mpf]) -> list[mpf]:
    """The first half, with each entry counting for its mirror image too."""
    return [2 * entry for entry in v[: len(v) // 2]] + v[len(v) // 2 : (len(v) + 1) // 2]


@lru_cache(maxsize=2)
def _bands(N: int, p: int, q: int, prec: int) -> tuple[list[mpf], list[mpf]]:
    """The diagonal and the off-diagonal of J(p,q)."""
    factor = sine(N + 2 * p, N)
    diagonal = [sine(N + 2 * (2 * k - q - 1), N) * factor for k in range(1, q + 1)]
    return diagonal, [-sine(2 * k, N) * sine(2 * (q - k), N) for k in range(1, q)]


def eigenvector(diagonal: list[mpf], beside: list[mpf], n: int) -> list[mpf]:
    """Unit eigenvector n of a tridiagonal matrix such as J, by Rayleigh-quotient iteration from LAPACK's."""
    if not beside:
        return [ctx.one]
    # Less its first entry, the diagonal keeps the gaps of J when it is rounded to double precision.
    rounded = np.array([d - diagonal[0] for d in diagonal], float), np.array(beside, float)
    size = float(abs(np.concatenate(rounded)).max())
    (start,), vector = scipy.linalg.eigh_tridiagonal(
        *(band / size for band in rounded), select="i", select_range=(n, n), lapack_driver="stebz"
    )
    shift, v = diagonal[0] + start * size, [ctx.mpf(entry) for entry in vector[:, 0].tolist()]
    error = ctx.mpf(2.0**-52 * len(v) ** 2)  # of v: no gap is far below size / len(v)**2
    for _ in range(64):
        w = _solve([d - shift for d in diagonal], beside, v, ctx.eps * size)
        square = ctx.fsum(w, squared=True)
        shift += ctx.fdot(w, v) / square  # the Rayleigh quotient of w
        miss = 1 / ctx.sqrt(square)  # how far the old shift was off. The error shrinks by this over the gap
        v, error = [miss * entry for entry in w], error * min(1, miss * len(v) ** 2 / size)
        if error < ctx.eps or miss < 16 * ctx.eps * abs(diagonal[0]):  # or rounding allows no better
            return v
    raise ArithmeticError(f"eigenvector {n} of a tridiagonal matrix of order {len(v)} did not converge")


def _solve(diagonal: list[mpf], beside: list[mpf], b: list[mpf], tiny: mpf) -> list[mpf]:
    """Gaussian elimination on a symmetric tridiagonal matrix. `tiny` replaces a pivot that vanishes."""
    pivot, x, factors = diagonal[0] or tiny, [b[0]], []
    for d, e, entry in zip(diagonal[1:], beside, b[1:], strict=True):
        factors.append(e / pivot)
        x.append(entry - factors[-1] * x[-1])
        x[-2] /= pivot
        pivot = d - factors[-1] * e or tiny
    x[-1] /= pivot
    for k in reversed(range(len(factors))):
        x[k] -= factors[k] * x[k + 1]
    return x
