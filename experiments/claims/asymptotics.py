"""The evidence for our asymptotic law, and for the rate of ill-conditioning that follows from it."""

import math

import mpmath
import numpy as np

from experiments import theory
from experiments.claims.claim import Claims
from experiments.claims.yardsticks import LN10, count, eigenvectors_of_J, exact_log10, size, worst
from experiments.law.compute import compare
from experiments.rate_map.compute import excess

claim = Claims()
SHAPES = [(0.5, 0.25), (0.1, 0.3), (0.8, 0.45), (0.9, 0.2)]
WITH_SPECIAL = [*SHAPES, (0.3, 0.3), (0.7, 0.3)]  # p = q or p + q = N doubles the error at one end
GRID = np.arange(1, 10) / 10


@claim(
    "ours",
    r"The law gives every $\sigma_n$ from its eigenvalue of $J$",
    r"error of $\ln\sigma_n$ against dense mpmath, on a tall, a wide and a square block",
    0.15,
)
def law_on_small_blocks() -> float:
    def error(N: int, p: int, q: int) -> float:
        eigenvalues = eigenvectors_of_J(N, p, q)[0][: min(p, q)]
        return LN10 * size(theory.log10_singular_value(N, p, q, eigenvalues) - exact_log10(N, p, q))

    return worst(error, [(32, 16, 8), (33, 9, 20), (40, 16, 16)])


def _law_errors(N: int, alpha: float, beta: float) -> np.ndarray:
    _, computed, predicted = compare(N, round(alpha * N), round(beta * N))
    return abs(predicted - computed)


@claim(
    "ours",
    "Its worst error does not grow with $N$",
    r"worst error of $\ln(\sigma_n/\tau_n)$ at $N=4000$ over that at $500$, on six shapes",
    1,
)
def law_at_the_ends() -> float:
    return size([_law_errors(4000, *shape).max() / _law_errors(500, *shape).max() for shape in WITH_SPECIAL])


@claim(
    "ours", "On the median mode it falls as $1/N$", "error of the fitted exponent, on the same blocks", 0.1
)
def law_convergence() -> float:
    medians = np.array([[np.median(_law_errors(N, *shape)) for shape in WITH_SPECIAL] for N in (500, 4000)])
    return size(np.log(medians[1] / medians[0]) / math.log(8) + 1)


@claim(
    "ours",
    r"$\ln\kappa/N$ is near $\rho$ for every shape",
    r"difference over $\ln N/N$ at $N=10^4$, on a $9\times9$ grid",
    1,
)
def rate_of_every_shape() -> float:
    return size([excess(10**4, alpha, beta) for alpha in GRID for beta in GRID]) / math.log(10**4)


@claim(
    "ours",
    r"$\ln\kappa$ grows as $N\rho-\frac14\ln N$, with $\frac12$ for square blocks",
    r"error of that coefficient from $N=2\times10^5$ to $2\times10^6$, on four shapes and two square ones",
    1e-3,
)
def logarithmic_term() -> float:
    def error(alpha: float, beta: float) -> float:
        slope = (excess(2 * 10**6, alpha, beta) - excess(2 * 10**5, alpha, beta)) / LN10
        return slope + (1 / 2 if alpha == beta else 1 / 4)

    return size([error(*shape) for shape in [*SHAPES, (0.5, 0.5), (0.1, 0.1)]])


@claim(
    "ours",
    r"$\rho$ reduces to the known rates",
    r"relative difference from $2K/\pi$, from the integral of $\ln\cot$, "
    r"and at $\beta=10^{-8}$ from $\beta\ln\cot(\pi\alpha/4)$",
    1e-12,
)
def known_rates() -> float:
    centre = theory.rate(0.5, 0.5) / float(2 * mpmath.catalan / mpmath.pi)
    squares = theory.rate(GRID, GRID) / [theory.square_rate(alpha) for alpha in GRID]
    thin = theory.rate(GRID, 1e-8) / (-1e-8 * np.log(np.tan(np.pi * GRID / 4)))
    return size(np.r_[centre, squares, thin] - 1)


@claim(
    "ours",
    r"$\rho$ is between Barnett's rate and twice it, for every shape",
    r"exceptions on a $99\times99$ grid",
    0,
)
def barnett_rates() -> float:
    alpha = np.arange(1, 100) / 100
    ratio = theory.rate(alpha[:, None], alpha) / theory.barnett_rate(alpha[:, None], alpha)
    return count(~((ratio >= 1) & (ratio <= 2)))
