"""What a reviewer needs beside the one number that compares the map of condition numbers."""

import math
from collections.abc import Iterator

import numpy as np

import fourier_svd as fs
from experiments.claims.report import rounded_up
from experiments.comparison.allowances import EPS, LN10
from experiments.storage import Data

PREPRINTS_N = 256


def two_precisions(data: Data, record: Data) -> Iterator[str]:
    """Say how closely the entries of each precision agree, if the rougher ones set the figure's number."""
    differences = np.expm1(LN10 * abs(data["log10_cond"] - record["log10_cond"]))
    precise = np.minimum(data["digits"], record["digits"]) > data["digits"].min()
    if precise.any() and differences.max() > (worst := differences[precise].max()):
        error = np.expm1(LN10 * abs(data["log10_cond"] - fs.log10_cond_map(data["N"])).max())
        yield (
            "That comes from the entries that the preprint's method keeps in double precision, up to "
            f"{data['threshold']:.0e}. Your worst one is off by a relative {error:.1e}, "
            f"so it has about {round(-math.log10(max(error, EPS)))} correct digits."
        )
        agreement = f"agree to a relative {rounded_up(worst, 1):.0e}" if worst else "are equal"
        yield f"The other {precise.sum():,} entries, which are computed in mpmath, {agreement}."


def largest(data: Data) -> Iterator[str]:
    """Give the one number of this figure that the preprint prints."""
    if data["N"] == PREPRINTS_N:
        logs = data["log10_cond"]
        p, q = np.add(np.unravel_index(logs.argmax(), logs.shape), 1)
        with np.errstate(over="ignore"):
            yield (
                f"Your largest condition number is {10 ** logs.max():.3e}, at p = {p} and q = {q}. "
                "The preprint has 1.5e+63, at p = q = 128."
            )
