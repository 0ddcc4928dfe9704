"""log10 of lambda and of 1 - lambda for every mode, by three routes."""

import numpy as np
import scipy.signal

import fourier_svd as fs
from experiments.concentration.reference import SPARE, sequence
from experiments.storage import Data


def compute(M: int, NW: float) -> Data:
    """`ours` and `exact` have a row for each logarithm. The ratios are from the two `dpss`."""
    ours = np.array(fs.log10_concentration(M, NW))
    # Our value only spares the reference its search for a precision: it checks that precision itself.
    exact = [sequence(M, NW, n, SPARE + 5 - int(ours[:, n].min()))[1:] for n in range(M)]
    ratios, scipy_ratios = (
        dpss(M, NW, M, return_ratios=True)[1] for dpss in (fs.dpss, scipy.signal.windows.dpss)
    )
    return {
        "M": M,
        "NW": NW,
        "ours": ours,
        "exact": np.transpose(exact),
        "ratios": ratios,
        "scipy_ratios": scipy_ratios,
    }
