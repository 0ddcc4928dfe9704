"""The claims about cost. They are measured by a clock, so they never decide an exit code."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
import scipy.linalg

import fourier_svd as fs
from experiments.benchmark.timing import timed
from experiments.claims.claim import Both, Claims
from experiments.storage import Data
from fourier_svd.block import centring_phases
from fourier_svd.matrices import tridiagonal_bands

claim = Claims()


def compute() -> Data:
    return {"claims": [cost.check() for cost in claim]}


def _seconds(work: Callable[[], object]) -> float:
    return timed(work, budget=0.4)[0]


def _growth(
    function: Callable[[fs.FourierBlock], object],
    small: int,
    large: int,
    N: Callable[[int], int] = lambda n: 2 * n,
) -> float:
    """The exponent k in time = n**k between the blocks (N(n), n, n) of two sizes.

    Where the output is n x n, both sizes must be too large for the cache, or k measures that.
    """
    function(fs.FourierBlock(512, 256, 256))  # compile
    low, high = (_seconds(partial(function, fs.FourierBlock(N(n), n, n))) for n in (small, large))
    return math.log(high / low) / math.log(large / small)


def _eigenproblem(A: fs.FourierBlock) -> object:
    return scipy.linalg.eigh_tridiagonal(*tridiagonal_bands(A.N, A.p, A.q), lapack_driver="stemr")


def _fft_products(A: fs.FourierBlock) -> object:
    """One vector at a time, so that the time is arithmetic and not memory traffic."""
    v = np.ones(A.q, complex)
    return [np.fft.fft(v, A.N)[: A.p].sum() for _ in range(A.q)]


def _exponent(small: int, large: int) -> str:
    return f"exponent of the time from $n={small}$ to ${large}$, on $(2n,n,n)$"


@claim("§2.7", "The eigenproblem costs $O(n^2)$", _exponent(512, 2048), 2.5)
def eigenproblem_cost() -> float:
    return _growth(_eigenproblem, 512, 2048)


@claim("§2.7", "Dense products cost $O(n^3)$", _exponent(256, 1024), 3.5)
def dense_cost() -> float:
    return _growth(lambda A: np.ones(A.shape, complex) @ np.ones(A.shape, complex), 256, 1024)


@claim("§2.7", r"FFT products cost $O(nN\log N)$", _exponent(1024, 4096), 2.6)
def fft_cost() -> float:
    return _growth(_fft_products, 1024, 4096)


@claim(
    "§2.7",
    "The products are the dearest step in all cases",
    "time of the eigenproblems over that of the FFT products, at $(4096,2048,16)$",
    1,
    correction="on a thin block the larger eigenproblem is",
)
def dominant_step() -> Both:
    A = fs.FourierBlock(4096, 2048, 16)
    ratio = _seconds(lambda: (_eigenproblem(A), _eigenproblem(A.T))) / _seconds(lambda: _fft_products(A))
    return Both(ratio, 1 / ratio)


@claim("§2.7", "The scalings cost $O(n)$", _exponent(2**15, 2**19), 1.4)
def scaling_cost() -> float:
    return _growth(centring_phases, 2**15, 2**19)


@claim(
    "Remark 1",
    "The full SVD costs no more in order",
    "its time over the reduced one's, at $(2048,1024,512)$",
    2,
)
def full_svd_cost() -> float:
    A = fs.FourierBlock(2048, 1024, 512)
    return _seconds(lambda: fs.textbook.svd(A, full_matrices=True)) / _seconds(lambda: fs.textbook.svd(A))


@claim(
    "§2.6",
    r"The FFT wins if $pq\gg N\log N$, and loses if $pq\ll N\log N$",
    "time of the predicted winner over the loser's, at worst, for $p=q=1024$ and $N=2^{11}$ or $2^{22}$",
    1,
)
def crossover() -> float:
    dense, v = np.ones((1024, 1024), complex), np.ones(1024, complex)
    short, long = (_seconds(partial(np.fft.fft, v, N)) for N in (2**11, 2**22))
    direct = _seconds(lambda: dense @ v)
    return max(short / direct, direct / long)


@claim("§3.2", r"$\kappa$ takes linear time, for $N=2n$", _exponent(4096, 65536), 1.4)
def textbook_cond_cost() -> float:
    return _growth(lambda A: fs.textbook.svdvals(A, [0, -1]), 4096, 65536)


@claim(
    "§3.2",
    r"The same for $N\gg n$",
    "exponent of the time from $n=256$ to $1024$, on $(n^2/4,n,n)$",
    1.4,
    correction="not with a product; `log10_cond` needs none",
)
def textbook_cond_cost_for_large_N() -> Both:
    routes = (lambda A: fs.textbook.svdvals(A, [0, -1]), fs.log10_cond)
    return Both(*(_growth(route, 256, 1024, lambda n: n * n // 4) for route in routes))


@claim("§3.3", "The Hadamard product gains nothing", "time of the FFT of prime length 65537 over its time", 1)
def hadamard_cost() -> float:
    G, x = fs.HadamardProduct(65536), np.ones(65536, complex)
    return _seconds(lambda: np.fft.fft(x, 65537)) / _seconds(lambda: G @ x)


@claim("ours", "`svd` costs $O(n^2)$", _exponent(2048, 4096), 2.5)
def svd_cost() -> float:
    return _growth(fs.svd, 2048, 4096)


@claim("ours", r"`log10_cond` costs $O(n\log n)$", _exponent(10**5, 10**6), math.log10(20))
def cond_cost() -> float:
    return _growth(fs.log10_cond, 10**5, 10**6)


@claim("ours", r"The SVD of the plunge costs $O(n\log N)$", _exponent(8192, 131072), 1.4)
def plunge_cost() -> float:
    return _growth(lambda A: fs.svd(A, modes=fs.plunge(A)), 8192, 131072)
