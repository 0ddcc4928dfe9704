"""The singular value decomposition of a block, whole or in part."""

import numpy as np

from . import _checks as checks
from ._checks import Complexes, Floats, Modes
from ._kernels import sweeps
from ._kernels.batches import check_length, halves, in_batches, pair, sine_table
from .block import FourierBlock, centring_phases, require_block
from .values import UNDERFLOW, block_values


def svd(
    A: FourierBlock, full_matrices: bool = False, modes: Modes = None
) -> tuple[Complexes, Floats, Complexes]:
    """A = U diag(s) Vh, with P-DPSS for vectors and every value to relative accuracy.

    Parameters
    ----------
    A : FourierBlock
    full_matrices : bool
        Make U and Vh square, with the remaining P-DPSS. It cannot be combined with `modes`.
    modes : range, slice or list, optional
        Which of the min(p, q) triplets, numbered from 0 by non-increasing value. All by default.

    Returns
    -------
    U : ndarray, shape (p, k), or (p, p) if `full_matrices`
    s : ndarray, shape (k,), as from `svdvals`
    Vh : ndarray, shape (k, q), or (q, q) if `full_matrices`

    Notes
    -----
    k modes on the plateau or near the plunge take O(k (p + q)) time and memory. The vectors are
    those of `pdpss` times known phases, because C v_n = (-i)**n sigma_n u_n, so they are
    well defined where the values cluster or underflow.

    Examples
    --------
    >>> A = FourierBlock(128, 64, 32)
    >>> U, s, Vh = svd(A)
    >>> bool(abs(U * s @ Vh - A.toarray()).max() < 1e-13)
    True
    """
    N, p, q = require_block(A)
    check_length(max(p, q))
    if checks.flag("full_matrices", full_matrices):
        if modes is not None:
            raise ValueError(f"modes must be None when full_matrices is True, not {modes!r}")
        checks.memory(16 * (p * p + q * q), "square U and Vh", "use full_matrices=False")
    wanted = checks.modes(modes, min(p, q), 16 * (p + q), ", such as plunge(A), or use svdvals")
    sines, (left, right), turn = sine_table(N, max(p, q)), centring_phases(A), -1 if A.inverse else 1
    Ut, Vh = (np.empty((size if full_matrices else wanted.size, size), np.complex128) for size in (p, q))
    levels = np.empty(wanted.size)  # so that the values need not find the eigenvalues again

    def fill(batch: slice) -> None:
        u, v = pair(sines, N, p, q, wanted[batch])
        levels[batch] = (u if p < q else v).levels
        sweeps.modulate(u.half, wanted[batch], turn, left, Ut[batch])
        sweeps.modulate(v.half, wanted[batch], 0, right, Vh[batch])

    in_batches(fill, wanted.size, max(p, q))
    if full_matrices and p != q:
        extra = np.arange(min(p, q), max(p, q), dtype=np.int64)
        out, phases, turn = (Ut, left, turn) if p > q else (Vh, right, 0)

        def complete(batch: slice) -> None:
            half = halves(sines, N, min(p, q), max(p, q), extra[batch]).half
            sweeps.modulate(half, extra[batch], turn, phases, out[min(p, q) :][batch])

        in_batches(complete, extra.size, max(p, q))
    return Ut.T, block_values(A, wanted, UNDERFLOW, levels), Vh
