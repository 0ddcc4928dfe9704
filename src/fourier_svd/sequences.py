"""The periodic discrete prolate spheroidal sequences (P-DPSS)."""

import numpy as np

from . import _checks as checks
from . import _costs as costs
from ._kernels.halves import unfold
from ._machinery import batches, threads
from ._math import eigenvectors
from ._math.tridiagonal import sine_table
from ._types import Floats, Int, Modes


def pdpss(N: Int, p: Int, q: Int, modes: Modes = None) -> Floats:
    """Compute the P-DPSS of length q with p of N frequencies in band: the eigenvectors of J(p,q).

    Parameters
    ----------
    N, p, q : int
        As for `FourierBlock`.
    modes : range, slice or list, optional
        Which of the q modes, numbered from 0 by increasing eigenvalue of J. All by default.

    Returns
    -------
    ndarray, real, shape (q, k)
        A unit vector per column. Mode n has n sign changes and the parity of n. Its first entry
        is positive, though entries below about 1e-250 may be returned as zero.

    See Also
    --------
    svd : The singular vectors, which are these sequences with the block's phases.
    dpss : Slepian's tapers.
    commuting_tridiagonal : The matrix J(p,q).

    Notes
    -----
    Any k modes take O(kq) time and memory, whatever N and p are.

    These are not the tapers of spectral estimation: for those, by length and bandwidth, use `dpss`.
    Here the band is p of the N frequencies of a DFT, so ``pdpss(5001, 8, 5001)`` spans the whole
    period, and its first 8 modes lie wholly in the band. Only as N grows far beyond q do they tend
    to ``dpss(q, p * q / (2 * N), q).T``, up to signs.

    Examples
    --------
    >>> pdpss(8, 3, 4, modes=[0, 1]).round(3).T
    array([[ 0.393,  0.588,  0.588,  0.393],
           [ 0.653,  0.271, -0.271, -0.653]])
    """
    N, p, q = checks.sizes(N, p, q)
    selection = checks.modes(modes, q)
    costs.check_pdpss(q, selection.size)
    wanted = selection.to_array()

    sines = sine_table(N, q)
    sequences = np.empty((wanted.size, q))

    def fill(batch: slice) -> None:
        halves = eigenvectors.of_block(sines, N, p, q, wanted[batch])
        unfold(halves.entries, wanted[batch], sequences[batch])

    threads.run(fill, batches.for_stored_vectors(wanted.size, q), work=wanted.size * q)
    return sequences.T
