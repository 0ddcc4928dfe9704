"""Time and accuracy against size, for the SVD and for least squares."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

import fourier_svd as fs
from experiments.benchmark import peers
from experiments.benchmark.timing import timed
from experiments.storage import Data


def svd_series() -> dict[str, list[Data]]:
    """The whole SVD of the blocks (2n, n, n). Each route goes as far as a few seconds take it."""
    series: dict[str, list[Data]] = {"dense": [], "textbook": [], "ours": [], "limit": []}
    for n in (2**k for k in range(3, 13)):
        A = fs.FourierBlock(2 * n, n, n)
        for route in ["ours", "textbook"] + (["dense"] if n <= 2048 else []):
            seconds, (_, s, Vh) = timed(peers.svd_route(route, A), 0.5)
            smallest = fs.log10_svdvals(A)[-1] if route == "ours" else np.log10(max(s[-1], 1e-300))
            errors = {
                "vectors": peers.vector_error(A, Vh),
                "digits": peers.smallest_value_digits(A, smallest),
            }
            series[route].append({"n": n, "seconds": seconds} | errors)
        series["limit"].append({"n": n, "seconds": timed(partial(peers.write_once, n, n), 0.5)[0]})
    return series


def solver_series() -> dict[str, list[Data]]:
    """Fourier extensions of q terms. Dense LAPACK is given its matrix ready made."""
    series: dict[str, list[Data]] = {"dense": [], "lsqr": [], "ours": []}
    for q in (2**k for k in range(6, 19)):
        A, b = peers.extension_problem(q)
        routes: dict[str, Callable] = {"ours": partial(fs.lstsq, A, b)}
        if q <= 2**15:
            routes["lsqr"] = partial(peers.lsqr, A, b)
        if q <= 2**11:
            routes["dense"] = partial(_dense_lstsq, A.toarray(), b)
        for route, work in routes.items():
            seconds, x = timed(work, 0.5)
            series[route].append({"n": q, "seconds": seconds, "residual": peers.residual(A, x, b)})
    return series


def _dense_lstsq(matrix: NDArray, b: NDArray) -> NDArray:
    return np.linalg.lstsq(matrix, b, rcond=1e-12)[0]


def exponents() -> list[Data]:
    """k in time = n**k, between the blocks (2n, n, n) of two sizes that are both too large for the cache."""
    plans: list[tuple[str, str, Callable[[fs.FourierBlock], object], int, int]] = [
        ("`svd`", "n^2", fs.svd, 2048, 8192),
        ("writing U and Vh once", "n^2", lambda A: peers.write_once(A.p, A.q), 2048, 8192),
        ("`textbook.svd`", "n^2 log n, with LAPACK's `stevd` up to n^3", fs.textbook.svd, 1024, 4096),
        (
            "`textbook.svdvals`, two extreme modes",
            "n log n",
            partial(fs.textbook.svdvals, modes=[0, -1]),
            2**14,
            2**17,
        ),
        ("`log10_cond`", "n log n", fs.log10_cond, 10**5, 10**6),
        (
            "`log10_svdvals`, one mode of the tail",
            "n log n",
            lambda A: fs.log10_svdvals(A, [A.q * 3 // 4]),
            10**5,
            10**6,
        ),
        ("`svd` of the plunge", "n log n", lambda A: fs.svd(A, modes=fs.plunge(A)), 2**14, 2**18),
    ]
    rows = []
    for work, order, function, small, large in plans:
        low, high = (timed(partial(function, fs.FourierBlock(2 * n, n, n)), 4)[0] for n in (small, large))
        rows.append(
            {
                "work": work,
                "order": order,
                "sizes": [small, large],
                "exponent": math.log(high / low, large / small),
            }
        )
    return rows
