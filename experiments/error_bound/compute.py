"""results/error_bound.json: the true error of the ten lines, beside their bound for LAPACK's error."""

import numpy as np

import fourier_svd as fs
from experiments import ten_lines
from experiments.claims.yardsticks import EPS
from experiments.error_bound import gaps
from experiments.proof import two_by_two
from experiments.proof.bounds import ends, relative_error
from experiments.storage import Data

BLOCKS = [
    (256, 128, 128),
    (1024, 512, 512),
    (2000, 300, 200),
    (3000, 2997, 1500),
    (2000, 2, 600),
    (3000, 40, 40),
    (2000, 1, 1),
]


def compute() -> Data:
    return {"blocks": [row(*block) for block in BLOCKS]}


def row(N: int, p: int, q: int) -> Data:
    """Each number is the worst over all regular modes. A bound is None where the theorem says nothing."""
    modes = gaps.regular_modes(N, p, q).tolist()
    enclosures = [ends(two_by_two.log10_value(N, p, q, n)) for n in modes]
    values, library = ten_lines.log10_sigmas(N, p, q), fs.log10_svdvals(fs.FourierBlock(N, p, q), modes)
    computed, in_advance = gaps.computed(N, p, q), gaps.in_advance(N, p, q)
    delta = gaps.delta_of_lapack(N, p, q)
    return {
        "block": [N, p, q],
        "log10_smallest": float(enclosures[-1][0]),
        "error": max(map(relative_error, values, enclosures)),
        "error_if_swapped": max(map(relative_error, ten_lines.log10_sigmas(N, q, p), enclosures)),
        "library_error": max(map(relative_error, library, enclosures)),
        "estimate": _bound(computed, delta),
        "in_advance": _bound(in_advance, delta),
        "gap_over_g": float(computed.gamma.min() / in_advance.gamma),
        "delta_over_eps": delta / EPS,
    }


def _bound(known: gaps.Gaps, delta: float) -> float | None:
    bound = float(known.error_bound(delta).max())
    return bound if np.isfinite(bound) else None
