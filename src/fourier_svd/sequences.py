"""The periodic discrete prolate spheroidal sequences (P-DPSS)."""

import numpy as np

from . import _checks as checks
from ._checks import Floats, Modes
from ._kernels import sweeps
from ._kernels.batches import check_length, halves, in_batches, sine_table


def pdpss(N: int, p: int, q: int, modes: Modes = None) -> Floats:
    """The P-DPSS of length q with p of N frequencies in band: the eigenvectors of J(p,q).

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
    check_length(q)
    wanted = checks.modes(modes, q, 8 * q)
    sines = sine_table(N, q)
    sequences = np.empty((wanted.size, q))

    def fill(batch: slice) -> None:
        sweeps.unfold(halves(sines, N, p, q, wanted[batch]).half, wanted[batch], sequences[batch])

    in_batches(fill, wanted.size, q)
    return sequences.T
