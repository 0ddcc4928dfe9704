"""The claims about cost, settled by counting operations. The benchmark has the times."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

import fourier_svd as fs
from experiments.claims.claim import Claims
from experiments.claims.operations import operations
from experiments.storage import Data

claim = Claims()
Work = Callable[[fs.FourierBlock], object]
OURS = "by our sweeps; "
STEADY = 1.25  # Newton's method may take a fifth sweep where four did


def compute() -> Data:
    return {"claims": [cost.check() for cost in claim]}


def _count(work: Work, N: int, p: int, q: int) -> float:
    return operations(partial(work, fs.FourierBlock(N, p, q)))


def _growth(work: Work, order: Callable[[int], float], small: int, large: int, square: bool = False) -> float:
    """By how much the count outgrows the order, on the blocks (2n, n, n) or, if `square`, (n**2, n, n)."""
    low, high = (_count(work, n * n if square else 2 * n, n, n) / order(n) for n in (small, large))
    return high / low


def _over(small: int, large: int, block: str = "(2p,p,p)") -> str:
    return f"operations over that order: at $p={large}$ over at ${small}$, on ${block}$"


def _n_log_n(n: int) -> float:
    return n * math.log(n)


def _vectors(A: fs.FourierBlock, modes: list[int] | range | None = None) -> list[np.ndarray]:
    """The eigenproblems, by our sweeps: LAPACK's operations cannot be counted."""
    modes = range(min(A.shape)) if modes is None else modes
    return [fs.pdpss(A.N, A.q, A.p, modes), fs.pdpss(A.N, A.p, A.q, modes)]


def _products(kind: str) -> Work:
    return lambda A: fs.textbook.svd(A, products=kind)


def _cheaper_products(*block: int) -> float:
    return min(_count(_products(kind), *block) for kind in ("dense", "fft"))


@claim(
    "§2.6",
    r"The FFT wins if $pq\gg N\log N$, and loses if $pq\ll N\log N$",
    "operations of the predicted winner over the loser's, at worst, for $p=q=128$ and $N=2^8$ or $2^{14}$",
    1,
)
def crossover() -> float:
    short, long = (
        _count(_products("fft"), N, 128, 128) / _count(_products("dense"), N, 128, 128) for N in (2**8, 2**14)
    )
    return max(short, 1 / long)


@claim("§2.7", "The eigenproblems can be solved in $O(p^2)$", OURS + _over(32, 512), STEADY)
def eigenproblem_cost() -> float:
    return _growth(_vectors, lambda n: n**2, 32, 512)


@claim("§2.7", "Dense products cost $O(p^3)$", _over(32, 512), STEADY)
def dense_cost() -> float:
    return _growth(_products("dense"), lambda n: n**3, 32, 512)


@claim("§2.7", r"FFT products cost $O(pN\log N)$", _over(32, 512), STEADY)
def fft_cost() -> float:
    return _growth(_products("fft"), lambda n: n * _n_log_n(2 * n), 32, 512)


@claim.note(
    "§2.7",
    r"The products set the order of the cost in all cases, if only $\min(p,q)$ pairs of vectors are computed",
    r"operations of our sweeps for those over the cheaper products': at $p=512$ over at $32$, "
    "at worst of $(2p,p,p)$, $(2p,p,16)$ and $(16p,p,p)$",
    STEADY,
)
def dominant_step() -> float:
    def shares(n: int) -> np.ndarray:
        blocks = [(2 * n, n, n), (2 * n, n, 16), (16 * n, n, n)]
        return np.array([_count(_vectors, *block) / _cheaper_products(*block) for block in blocks])

    return float(np.max(shares(512) / shares(32)))


@claim.note(
    "§2.7",
    r"On a thin block, all the eigenvectors of $J(q,p)$ would cost more than the products",
    "operations of the products over those of all vectors, at $(1024,512,4)$",
    1,
)
def whole_eigenproblem() -> float:
    return _cheaper_products(1024, 512, 4) / operations(lambda: fs.pdpss(1024, 4, 512))


@claim("§3.2", "The two extreme modes cost $O(p)$", OURS + _over(256, 16384), STEADY)
def two_modes_cost() -> float:
    return _growth(partial(_vectors, modes=[0, -1]), lambda n: n, 256, 16384)


@claim(
    "§3.2",
    r"So $\kappa$ takes linear time, but for the logarithm of an FFT: $O(p\log p)$",
    "the route's FFTs and our sweeps; " + _over(256, 16384),
    STEADY,
)
def textbook_cond_cost() -> float:
    return _growth(lambda A: (_vectors(A, [0, -1]), fs.textbook.svdvals(A, [0, -1])), _n_log_n, 256, 16384)


@claim.note(
    "§3.2",
    r"For $N\gg p,q$ the cost of $\kappa$ stays $O(p\log p)$ if the products are chirp convolutions",
    "those and our sweeps; " + _over(256, 16384, "(p^2,p,p)"),
    STEADY,
)
def cond_cost_for_large_N() -> float:
    return _growth(lambda A: A @ _vectors(A, [0, -1])[1], _n_log_n, 256, 16384, square=True)


@claim(
    "§3.3",
    "The Hadamard product gains nothing",
    "operations of a chirp convolution over its own, at $N=4096$",
    1,
)
def hadamard_cost() -> float:
    G, direct, x = fs.HadamardProduct(4096), fs.FourierBlock(4097, 4096, 4096), np.ones(4096)
    return operations(lambda: direct @ x) / operations(lambda: G @ x)


@claim("ours", "`svd` costs $O(p^2)$", _over(32, 512), STEADY)
def svd_cost() -> float:
    return _growth(fs.svd, lambda n: n**2, 32, 512)


@claim("ours", r"`log10_cond` costs $O(p\log p)$", _over(256, 16384, "(p^2,p,p)"), STEADY)
def cond_cost() -> float:
    return _growth(fs.log10_cond, _n_log_n, 256, 16384, square=True)


@claim("ours", r"One value in the tail costs $O(N\log N)$", _over(2048, 32768), STEADY)
def one_value_cost() -> float:
    return _growth(lambda A: fs.log10_svdvals(A, [A.q * 3 // 4]), _n_log_n, 2048, 32768)


@claim("ours", r"The SVD of the plunge costs $O(p\log N)$", _over(256, 4096), STEADY)
def plunge_cost() -> float:
    return _growth(lambda A: fs.svd(A, modes=fs.plunge(A)), _n_log_n, 256, 4096)
