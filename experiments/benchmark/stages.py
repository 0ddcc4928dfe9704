"""The stages of the preprint's method, timed apart: its two eigenproblems, and the values by projection."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigh_tridiagonal

import fourier_svd as fs
from experiments.benchmark.contests import checked
from experiments.benchmark.timing import in_turns
from experiments.claims.yardsticks import diagonals_of_J, size
from experiments.storage import Data
from fourier_svd.block import centring_phases, fft_product

BLOCK = 8192, 4096, 4096


def times() -> Data:
    """Time the calls that `textbook.svd` makes, and our eigensolver as one that takes O(p^2)."""
    N, p, q = BLOCK
    A, sides = fs.FourierBlock(N, p, q), [(q, p), (p, q)]

    def by_lapack() -> list[NDArray]:
        return [eigh_tridiagonal(*diagonals_of_J(N, *side), lapack_driver="stemr")[1] for side in sides]

    left, right = centring_phases(A)
    u, v = by_lapack()
    U, V, matrix = left[:, None] * u, right.conj()[:, None] * v, A.toarray()

    def project(AV: NDArray) -> NDArray:
        return abs(np.einsum("jk,jk->k", U.conj(), AV))

    stages: dict[str, Callable] = {
        "lapack": by_lapack,
        "ours": lambda: [fs.pdpss(N, *side) for side in sides],
        "fft": lambda: project(fft_product(A, V)),
        "dense": lambda: project(matrix @ V),
    }
    for name in ("fft", "dense"):
        checked(f"the values by {name}", size(stages[name]() - fs.svdvals(A)))
    return {
        "block": list(BLOCK),
        "seconds": dict(zip(stages, in_turns(*stages.values(), rounds=5), strict=True)),
    }
