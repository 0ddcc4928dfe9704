"""Least squares with a block, through the few modes of its plunge region."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import LinAlgWarning
from scipy.sparse.linalg import LinearOperator

from . import _checks as checks
from . import _notices as notices
from ._checks import Complexes, Floats, Integers
from ._kernels.batches import in_batches, pair, sine_table
from ._kernels.compiler import EPS
from ._kernels.phases import POWERS_OF_MINUS_I
from ._kernels.routes import plateau_end
from .block import FourierBlock, centring_phases, require_block
from .operators import Operator, rescaled
from .values import values_above

SAFE_RTOL = 1e-14


def pinv(A: FourierBlock, rtol: float = 1e-12, damp: float = 0.0) -> LinearOperator:
    """The pseudo-inverse of A without the values at or below `rtol` times the largest.

    Parameters
    ----------
    A : FourierBlock
    rtol : float
        Above 1e-100 and below 1. Noise in a right-hand side grows by up to 1/rtol.
    damp : float
        As in `scipy.sparse.linalg.lsqr`: x minimises ``|A x - b|**2 + damp**2 |x|**2`` over the
        modes that are kept. It has the units of A, so it depends on the block's `norm`.

    Returns
    -------
    LinearOperator, shape (q, p)
        Reusable, with an adjoint. It holds O(log N log(1/eps)) real half-length modes, and
        a product costs one pass over them and one product with A*.

    Warns
    -----
    LinAlgWarning
        If a mode that is kept turns the mere rounding of b into an error as large as x.

    Notes
    -----
    A*/N inverts A on the plateau, so only the other modes need a correction:
    ``pinv(A) = A*/N + V diag(1/sigma - sigma/N) U*``, with no 1/sigma for a dropped mode.
    Damping adds damp**2 to N and to sigma**2, in 1/sigma = sigma / sigma**2.
    """
    return _pseudo_inverse(A, rtol, damp)


def lstsq(A: FourierBlock, b: ArrayLike, rtol: float = 1e-12, damp: float = 0.0) -> Complexes:
    """The truncated, and perhaps damped, SVD solution of A x = b: ``pinv(A, rtol, damp) @ b``.

    `b` is real or complex, of shape (p,) or (p, k); x is complex, of shape (q,) or (q, k).

    Examples
    --------
    >>> A = FourierBlock(4096, 2048, 1024)
    >>> b = A @ np.ones(1024)
    >>> bool(np.linalg.norm(A @ lstsq(A, b) - b) < 1e-11 * np.linalg.norm(b))
    True
    """
    b = checks.operand("b", b, require_block(A)[1])
    checks.finite("b", b)
    return _pseudo_inverse(A, rtol, damp) @ b


def _pseudo_inverse(A: FourierBlock, rtol: float, damp: float) -> "_PseudoInverse":
    N, p, q = require_block(A)
    rtol, damp = checks.tolerance("rtol", rtol, below=1, least=1e-100), checks.magnitude("damp", damp)
    start = plateau_end(N, p, q)
    _check_memory(p, q, 2 * (p * q // N - start))  # before any work: as many modes again follow pq/N
    # Where A* is used, what it adds to the dropped modes must be taken off again, down to rounding.
    # Elsewhere the largest value is at least the norm of a row or a column.
    sigma = values_above(A, min(rtol, EPS) * math.sqrt(N) / 2 if start else rtol * math.sqrt(max(p, q)) / 2)
    _check_memory(p, q, sigma.size)

    largest = math.sqrt(N) * A.scale if start else sigma[0]
    bits = max(0, math.frexp(damp)[1])  # squares are in units of 4**bits, so that none overflows
    with np.errstate(under="ignore"):
        squares = np.ldexp(np.r_[largest, sigma], -bits) ** 2 + math.ldexp(damp, -bits) ** 2
    gains = np.where(sigma > rtol * largest, sigma / squares[1:], 0)
    if (growth := math.ldexp(gains.max(initial=0) * largest, -2 * bits)) > 0.25 / EPS:
        message = (
            f"rtol={rtol:g} keeps a mode that amplifies the rounding of b {growth:.0e} times, "
            f"so the solution may be noise: use rtol={SAFE_RTOL:g} or more, or a larger damp"
        )
        notices.warn(message, LinAlgWarning)
    plateau = float(squares[0]) if start else math.inf
    modes = np.arange(start, start + sigma.size, dtype=np.int64)
    weights = (gains - sigma / plateau) * POWERS_OF_MINUS_I[(modes if A.inverse else -modes) % 4]

    sines, (left, right) = sine_table(N, max(p, q)), centring_phases(A)
    batches = in_batches(lambda part: pair(sines, N, p, q, modes[part]), modes.size, max(p, q))
    U = _Modes(left, modes, [u.half for u, _ in batches])
    V = _Modes(right.conj(), modes, [v.half for _, v in batches])
    return _PseudoInverse(A, plateau, U, weights, V, -2 * bits)


def _check_memory(p: int, q: int, count: int) -> None:
    checks.memory(4 * (p + q) * (count + 64), f"pinv, with {count} modes or more,", "use a smaller block")


class _Modes:
    """diag(phases) times consecutive P-DPSS, which are stored as their real halves, a batch at a time."""

    def __init__(self, phases: Complexes, modes: Integers, halves: list[Floats]) -> None:
        self.phases, self.odd, self.halves = phases[:, None], modes[:, None] % 2 == 1, halves

    def analyse(self, X: Complexes) -> Complexes:
        """The product of the adjoint with X."""
        X, length = self.phases.conj() * X, len(X)
        front, back = X[: (length + 1) // 2], X[::-1][: (length + 1) // 2].copy()
        back[length // 2 :] = 0  # the centre counts once
        folded = np.hstack([front + back, front - back])
        even, odd = np.hsplit(np.vstack([folded[:0], *(_real_times(h.T, folded) for h in self.halves)]), 2)
        return np.where(self.odd, odd, even)

    def synthesise(self, C: Complexes) -> Complexes:
        """The product with C."""
        length, both = len(self.phases), np.hstack([C, np.where(self.odd, -C, C)])
        total = np.zeros(((length + 1) // 2, both.shape[1]), np.complex128)
        for half in self.halves:
            total += _real_times(half, both[: half.shape[1]])
            both = both[half.shape[1] :]
        front, back = np.hsplit(total, 2)
        return self.phases * np.vstack([front, back[: length // 2][::-1]])


def _real_times(R: Floats, Z: Complexes) -> Complexes:
    """R @ Z, without the complex copy of R that NumPy would make."""
    return (R @ np.ascontiguousarray(Z).view(np.float64)).view(np.complex128)


class _PseudoInverse(Operator):
    """2**exponent (A*/plateau + V diag(weights) U*)."""

    operand_name, _exponent = "b", 0  # pickles of version 0.2 have no exponent

    def __init__(
        self, A: FourierBlock, plateau: float, U: _Modes, weights: Complexes, V: _Modes, exponent: int
    ) -> None:
        super().__init__(A.q, A.p)
        self._AH, self._plateau, self._U, self._weights, self._V = A.H, plateau, U, weights, V
        self._exponent = exponent

    def _apply(self, X: Complexes) -> Complexes:
        checks.finite("b", X)
        return rescaled(self._unscaled, X, self._exponent)

    _product = _apply  # which has rescaled already

    def _unscaled(self, X: Complexes) -> Complexes:
        x = self._V.synthesise(self._weights[:, None] * self._U.analyse(X))
        return x if self._plateau == math.inf else x + self._AH @ X / self._plateau

    def _adjoint(self) -> "_PseudoInverse":
        return _PseudoInverse(self._AH, self._plateau, self._V, self._weights.conj(), self._U, self._exponent)
