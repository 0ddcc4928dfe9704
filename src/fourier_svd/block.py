"""A contiguous block of the DFT matrix: its entries and its products."""

import math
from functools import cached_property

import numpy as np
import scipy.fft
from numpy.typing import ArrayLike

from . import _checks as checks
from ._checks import Complexes
from ._kernels.phases import indices, progression, twiddle
from .operators import Operator

ADJOINT_NORM = {"backward": "forward", "ortho": "ortho", "forward": "backward"}


class FourierBlock(Operator):
    """Rows ``row .. row+p-1`` and columns ``col .. col+q-1`` of the matrix of `numpy.fft.fft`.

    Parameters
    ----------
    N : int
        Length of the transform, at most 10**15.
    p, q : int
        Numbers of rows and columns, from 1 to N.
    row, col : int
        Offsets. They wrap around, and may be negative.
    norm : {"backward", "ortho", "forward"}
        Scaling, as in `numpy.fft`.
    inverse : bool
        Take the matrix of `numpy.fft.ifft` instead.

    Notes
    -----
    ``A @ x`` uses the dense block, an FFT of length N or a chirp convolution, whichever is
    cheapest, so it costs O((p + q) log(p + q)) whatever N is. ``A.H`` and ``A.T`` are blocks too.
    ``numpy.asarray(A)`` is the dense block, so NumPy's own functions take A, with their own accuracy.

    Examples
    --------
    >>> A = FourierBlock(8, 3, 2, row=-1)
    >>> np.allclose(A @ [1, 2], np.fft.fft([1, 2], 8)[[7, 0, 1]])
    True
    """

    def __init__(
        self,
        N: int,
        p: int,
        q: int,
        row: int = 0,
        col: int = 0,
        norm: str = "backward",
        inverse: bool = False,
    ) -> None:
        self._N, p, q = checks.sizes(N, p, q)
        self._row = checks.integer("row", row) % self._N
        self._col = checks.integer("col", col) % self._N
        self._norm = checks.choice("norm", "backward" if norm is None else norm, tuple(ADJOINT_NORM))
        self._inverse = checks.flag("inverse", inverse)
        super().__init__(p, q)

    # Read-only, because the factors of a product are cached.
    N = property(lambda self: self._N)
    p = property(lambda self: self.shape[0])
    q = property(lambda self: self.shape[1])
    row = property(lambda self: self._row)
    col = property(lambda self: self._col)
    norm = property(lambda self: self._norm)
    inverse = property(lambda self: self._inverse)

    @property
    def scale(self) -> float:
        """The modulus of every entry: 1, 1/sqrt(N) or 1/N."""
        return self.N ** -scale_power(self)

    def __repr__(self) -> str:
        return (
            f"FourierBlock({self.N}, {self.p}, {self.q}, row={self.row}, col={self.col}, "
            f"norm={self.norm!r}, inverse={self.inverse})"
        )

    def toarray(self) -> Complexes:
        """The dense p x q matrix."""
        checks.memory(16 * self.p * self.q, f"a dense {self.p} x {self.q} block", "use A @ x instead")
        dense = np.empty(self.shape, np.complex128)
        columns = indices(self.col, self.q)
        step = max(1, 2**16 // self.q)  # a few rows at a time keep the temporaries small
        for start in range(0, self.p, step):
            rows = indices(self.row + start, min(step, self.p - start))
            dense[start : start + step] = self.scale * twiddle(self._sign * rows[:, None], columns, self.N)
        return dense

    _entries = toarray

    def _adjoint(self) -> "FourierBlock":
        return FourierBlock(
            self.N, self.q, self.p, self.col, self.row, ADJOINT_NORM[self.norm], not self.inverse
        )

    def _transpose(self) -> "FourierBlock":
        return FourierBlock(self.N, self.q, self.p, self.col, self.row, self.norm, self.inverse)

    def _rmatmat(self, X: ArrayLike) -> Complexes:
        return self._cached_adjoint._matmat(X)

    def _apply(self, X: Complexes) -> Complexes:
        N, p, q = self.N, self.p, self.q
        checks.memory(
            64 * (p + q) * (X.shape[1] + 1), f"a product with {self!r}", "use fewer or shorter vectors"
        )
        length = scipy.fft.next_fast_len(p + q - 1)
        chirp_cost = 2.5 * length * math.log2(2 * length)
        fft_cost = N * math.log2(2 * N) if N < 3 * length and scipy.fft.next_fast_len(N) == N else math.inf
        if p * q / 2 <= min(chirp_cost, fft_cost):
            return self._dense @ X
        if fft_cost <= chirp_cost:
            return fft_product(self, X)
        before, kernel, after = self._chirps
        spectrum = scipy.fft.fft(X.T * before, kernel.size) * kernel
        return (scipy.fft.ifft(spectrum, overwrite_x=True)[:, q - 1 : q - 1 + p] * after).T

    @property
    def _sign(self) -> int:
        return -1 if self.inverse else 1

    @cached_property
    def _cached_adjoint(self) -> "FourierBlock":
        return self._adjoint()

    @cached_property
    def _dense(self) -> Complexes:
        return self.toarray()

    @cached_property
    def _chirps(self) -> tuple[Complexes, Complexes, Complexes]:
        """Bluestein's 2jl = j**2 + l**2 - (j - l)**2. `scipy.signal.CZT` rounds these phases."""
        j, l = indices(self.row, self.p), indices(self.col, self.q)
        lag = indices(self.row - self.col + 1 - self.q, self.p + self.q - 1)
        before, chirp, after = (twiddle(self._sign * k, k, 2 * self.N) for k in (l, lag, j))
        return before, scipy.fft.fft(chirp.conj(), scipy.fft.next_fast_len(lag.size)), self.scale * after


def require_block(A: object) -> tuple[int, int, int]:
    """(N, p, q): all that the numerical core sees of a block."""
    if not isinstance(A, FourierBlock):
        raise TypeError(f"A must be a FourierBlock, such as FourierBlock(N, p, q), not {type(A).__name__}")
    return A.N, A.p, A.q


def scale_power(A: FourierBlock) -> float:
    """The entries of A have modulus N to the minus this power."""
    return 0.5 if A.norm == "ortho" else float((A.norm == "backward") == A.inverse)


def fft_product(A: FourierBlock, X: Complexes) -> Complexes:
    """A X as R F E X: extend the columns with zeros, transform them, and restrict."""
    extended = np.zeros((X.shape[1], A.N), np.complex128)
    extended[:, indices(A.col, A.q) % A.N] = X.T
    transform = scipy.fft.ifft if A.inverse else scipy.fft.fft
    return transform(extended, norm=A.norm, overwrite_x=True)[:, indices(A.row, A.p) % A.N].T


def centring_phases(A: FourierBlock) -> tuple[Complexes, Complexes]:
    """`left` and `right` in A = scale diag(left) C diag(right), with conj(C) for an inverse block."""
    (p, q), N = A.shape, A.N
    # In doubled indices: the centre column times each row, then the centre row times each y.
    column, row = A._sign * (2 * A.col + q - 1), A._sign * (2 * A.row + p - 1)
    return (
        progression(column * 2 * A.row % (4 * N), 2 * column % (4 * N), p, N),
        progression(row * (1 - q) % (4 * N), 2 * row % (4 * N), q, N),
    )
