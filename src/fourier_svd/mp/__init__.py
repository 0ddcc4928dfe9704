"""The SVD in arbitrary precision, on mpmath.

A vector is an eigenvector of J, refined by Newton's method from LAPACK's eigenvalue. A value
comes from one row of C v = sigma u: the digits that cancel there are measured, and the working
precision is raised until `dps` are left. No double-precision result of this package is used,
but the difference form of J and the sweep are the same. For the preprint's own route, see `textbook`.

Results are mpmath numbers that hold all their digits, whatever ``mpmath.mp.dps`` is. That
setting is neither read nor changed: raise it to print them or to compute with them. From mpmath 1.4 on,
a number is rounded to it when it is unpickled or copied, so raise it too in a process that receives them.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, pairwise

import mpmath
import numpy as np
import scipy.linalg
from mpmath import mpf

from .. import _checks as checks
from .. import _notices as notices
from .._checks import Modes
from .._kernels.routes import reduced
from ..block import FourierBlock, require_block, scale_power
from .context import MAX_DPS, arguments, ctx, digits, entry_scale, export, seconds, sine

__all__ = ["cond", "pdpss", "svd", "svdvals", "svdvals_at_precision"]


def svd(
    A: FourierBlock, dps: int = 50, modes: Modes = None
) -> tuple[mpmath.matrix, list[mpf], mpmath.matrix]:
    """U (p x k), the k values and Vh (k x q), as `fourier_svd.svd` gives them, to `dps` digits."""
    N, p, q = require_block(A)
    dps, wanted = _arguments(A, dps, modes, 2 * (p + q), "use fourier_svd.svd")
    U, s, Vh = mpmath.matrix(p, len(wanted)), [], mpmath.matrix(len(wanted), q)
    sign = -1 if A.inverse else 1
    for k, (n, (u, sigma, v)) in enumerate(zip(wanted, _triplets(N, p, q, wanted, dps), strict=True)):
        with digits(dps + 5):
            s.append(_scaled(sigma, A))
            # The phases of `centring_phases`, and (-i)**n, in units of pi/2N.
            for j, entry in enumerate(_whole(u, p, n)):
                angle = 2 * (2 * A.col + q - 1) * (A.row + j) + n * N
                U[j, k] = export(entry * _root(sign * angle, N))
            for l, entry in enumerate(_whole(v, q, n)):
                Vh[k, l] = export(entry * _root(sign * (2 * A.row + p - 1) * (2 * l + 1 - q), N))
    return U, s, Vh


def svdvals(A: FourierBlock, dps: int = 50, modes: Modes = None) -> list[mpf]:
    """The singular values, each with `dps` correct digits however small it is.

    Examples
    --------
    >>> (sigma,) = svdvals(FourierBlock(230, 112, 65), dps=30, modes=[-1])
    >>> mpmath.nstr(sigma, 30)
    '7.2047266718937157137791039668e-26'
    """
    return _values(A, *_arguments(A, dps, modes, 1, "use fourier_svd.log10_svdvals"))


def svdvals_at_precision(A: FourierBlock, working_dps: int, modes: Modes = None) -> list[mpf]:
    """The singular values as arithmetic of `working_dps` digits (30 or more) gives them.

    This shows what a fixed precision can do: the error is *absolute*, some hundreds of units in
    the last digit of the largest value. For correct digits use `svdvals`.
    """
    N, p, q = require_block(A)
    checks.integer("working_dps", working_dps, 30, MAX_DPS)
    advice = "use fourier_svd.log10_svdvals"
    working_dps, wanted = arguments(working_dps, modes, min(p, q), 1, max(p, q), advice)
    _forewarn(p, q, [working_dps], len(wanted), 0, advice)
    with digits(working_dps):
        return [export(_triplet(N, p, q, n)[1] * entry_scale(A)) for n in wanted]


def cond(A: FourierBlock, dps: int = 50) -> mpf:
    """The condition number to `dps` digits, from the first and the last mode."""
    largest, smallest = _values(A, *_arguments(A, dps, [0, -1], 1, "use fourier_svd.log10_cond"))
    with digits(int(dps) + 5):
        return export(ctx.convert(largest) / ctx.convert(smallest))


def pdpss(N: int, p: int, q: int, dps: int = 50, modes: Modes = None) -> mpmath.matrix:
    """The q x k matrix of `fourier_svd.pdpss`, to `dps` digits."""
    N, p, q = checks.sizes(N, p, q)
    advice = "use fourier_svd.pdpss"
    dps, wanted = arguments(dps, modes, q, q, q, advice)
    _forewarn(q, q, [dps + _guard_digits(N)], len(wanted), 0, advice)
    sequences = mpmath.matrix(q, len(wanted))
    for k, n in enumerate(wanted):
        with digits(dps + _guard_digits(N)):
            half = _half(N, p, q, n, _eigenvalue(N, p, q, n))
        with digits(dps + 5):
            for l, entry in enumerate(_whole(half, q, n)):
                sequences[l, k] = export(entry)
    return sequences


def _arguments(A: FourierBlock, dps: int, modes: Modes, kept: int, advice: str) -> tuple[int, list[int]]:
    """`arguments`, and a warning if the precision that `_triplets` will reach makes the work long."""
    N, p, q = require_block(A)
    dps, wanted = arguments(dps, modes, min(p, q), kept, max(p, q), advice)
    exact, long, short = reduced(N, p, q)
    sample = [n - exact for n in list(accumulate(wanted, max))[:: -1 - len(wanted) // 16]] or [0]
    # Past mode pq/N about 0.6 n ln(n N / pq) digits cancel, and the search for them overshoots.
    lost = [0.9 * n * math.log(n * N / long / short) if n * N > long * short else 0 for n in sample]
    _forewarn(p, q, [dps + _guard_digits(N) + more for more in lost], len(wanted), kept, advice)
    return dps, wanted


def _forewarn(p: int, q: int, precisions: list[float], count: int, kept: int, advice: str) -> None:
    """For `count` modes, of which `precisions` are those of a sample."""
    each = [seconds(dps, 13 * (p + q) + 4 * kept, min(p, q) / 2 + kept) for dps in precisions]
    table = seconds(max(precisions), 0, 2 * max(p, q) if count else 0)
    notices.duration(table + count * sum(each) / len(each), f"{advice}, in double precision")


def _values(A: FourierBlock, dps: int, modes: list[int]) -> list[mpf]:
    values = [sigma for _, sigma, _ in _triplets(A.N, A.p, A.q, modes, dps)]
    with digits(dps + 5):
        return [_scaled(sigma, A) for sigma in values]


def _scaled(sigma: mpf, A: FourierBlock) -> mpf:
    """The value of A, which rounding may not lift over its exact bound."""
    square = ctx.fdiv(min(A.N, A.p * A.q), A.N ** round(2 * scale_power(A)), rounding="f")
    return export(min(sigma * entry_scale(A), ctx.sqrt(square, rounding="f")))


def _guard_digits(N: int) -> int:
    """Gaps between eigenvalues, and entries next to a zero, can each be N**2 times too small."""
    return 15 + 4 * len(str(N))


def _root(k: int, N: int) -> mpmath.mpc:
    """exp(-i pi k / 2N)."""
    return ctx.mpc(sine(k + N, N), -sine(k, N))


@lru_cache(maxsize=2)
def _difference_form(N: int, p: int, q: int, prec: int) -> tuple[list[mpf], list[mpf]]:
    """b and W of J(p,q), from the edge to the centre."""
    depth = 4 * sine(p + 1, N) * sine(p - 1, N)
    b = [sine(2 * l + 2, N) * sine(2 * (q - 1 - l), N) for l in range(q // 2)]
    W = [depth * s * s for s in (sine(q - 1 - 2 * l, N) for l in range((q + 1) // 2))]
    return b, W


def _shoot(N: int, p: int, q: int, shift: mpf) -> tuple[list[mpf], mpf, mpf, mpf]:
    """The half of the solution of (L - shift) v = 0, its squared norm, and v and b dv at the centre."""
    b, W = _difference_form(N, p, q, ctx.prec)
    v, flux = [ctx.one], ctx.zero
    for link, potential in zip(b, W, strict=False):
        flux += (potential - shift) * v[-1]
        v.append(v[-1] + flux / link)
    norm = ctx.fsum(v[:-1], squared=True)
    if q % 2:
        return v, norm + v[-1] ** 2 / 2, v[-1], flux + (W[-1] - shift) * v[-1] / 2
    return v[:-1], norm, (v[-2] + v[-1]) / 2, flux


def _eigenvalue(N: int, p: int, q: int, n: int) -> mpf:
    """Eigenvalue n of L: even modes have no flux at the centre, and odd modes vanish there."""
    if q == 1:
        return ctx.zero
    b, W = _difference_form(N, p, q, ctx.prec)
    unit = float(b[-1])
    links, potential = np.array(b, dtype=float) / unit, np.array(W, dtype=float) / unit
    links = np.r_[0, links, links[: (q - 1) // 2][::-1], 0]
    diagonal = np.r_[potential, potential[: q // 2][::-1]] + links[1:] + links[:-1]
    (start,) = scipy.linalg.eigvalsh_tridiagonal(diagonal, links[1:-1], "i", (n, n), lapack_driver="stebz")
    shift = ctx.mpf(start * unit)
    enough = ctx.sqrt(ctx.eps) * unit / q**2  # of the smallest gap; the step squares the error
    for _ in range(64):
        _, norm, centre, flux = _shoot(N, p, q, shift)
        step = (-1) ** n * centre * flux / norm
        shift += step
        if abs(step) < enough:
            return shift
    raise ArithmeticError(f"eigenvalue {n} of J did not converge for (N, p, q) = {N, p, q}")


def _half(N: int, p: int, q: int, n: int, eigenvalue: mpf) -> list[mpf]:
    """The first (q + 1) // 2 entries of the unit eigenvector."""
    v, norm, _, _ = _shoot(N, p, q, eigenvalue)
    if q % 2 and n % 2:
        v[-1] = ctx.zero
    if sum(left != right for left, right in pairwise(x < 0 for x in v if x)) != n // 2:
        raise ArithmeticError(f"mode {n} of (N, p, q) = {N, p, q} has the wrong number of sign changes")
    scale = 1 / ctx.sqrt(2 * norm)
    return [scale * entry for entry in v]


def _whole(half: list[mpf], length: int, n: int) -> list[mpf]:
    return half + [(-1) ** n * entry for entry in reversed(half[: length // 2])]


def _triplet(N: int, p: int, q: int, n: int) -> tuple[list[mpf], mpf, list[mpf], float]:
    """u_n, sigma_n and v_n at the current precision, and the digits that sigma_n has lost."""
    if p < q:
        v, sigma, u, lost = _triplet(N, q, p, n)
        return u, sigma, v, lost
    eigenvalue = _eigenvalue(N, p, q, n)  # J(q,p) has it too
    v = _half(N, p, q, n, eigenvalue)
    u = v if p == q else _half(N, q, p, n, eigenvalue)
    j = (p - 1 - n % 2) // 2  # the row nearest the centre where u_n does not vanish by parity
    cosine = 0 if n % 2 else N
    row = [sine((p - 1 - 2 * j) * (q - 1 - 2 * l) + cosine, N) for l in range(q // 2)]
    total = abs(2 * ctx.fdot(row, v[: q // 2]) + (v[-1] if q % 2 else 0))
    return u, total / abs(u[j]), v, -ctx.mag(total) * math.log10(2)


def _triplets(
    N: int, p: int, q: int, modes: list[int], dps: int
) -> Iterator[tuple[list[mpf], mpf, list[mpf]]]:
    """Each triplet at a precision that leaves `dps` digits after the cancellation."""
    needed = dps + _guard_digits(N)
    spare = 20  # for the cancellation. It is kept from mode to mode, since the next needs as much
    for n in modes:
        while True:
            with digits(needed + spare):
                u, sigma, v, lost = _triplet(N, p, q, n)
            if lost <= spare:
                break
            # A sum near the rounding level hides how much is missing.
            spare = math.ceil(lost) + 20 if lost < needed + spare - 20 else 2 * (needed + spare)
        yield u, sigma, v
