"""What our paper proves, tried on numbers; and the cancellation in the chain, which it does not bound."""

import itertools
from collections.abc import Iterator

import mpmath
import numpy as np
from numpy.typing import NDArray

import fourier_svd as fs
from experiments.claims.claim import Claims
from experiments.claims.places import Ours
from experiments.claims.yardsticks import (
    EVERY_BLOCK,
    count,
    dense_values,
    eigenvectors_of_J,
    exact_log10,
    size,
    worst,
)

claim = Claims()
REDUCED = [(N, p, q) for N, p, q in EVERY_BLOCK if q <= p <= N - q]
EVERY = "on all blocks of $N=11$ and $12$"


def sequences(N: int, p: int, q: int) -> NDArray:
    """LAPACK's eigenvectors of J(p,q), with positive first entries."""
    V = eigenvectors_of_J(N, p, q)[1]
    return V * np.sign(V[0])


@claim(
    Ours("thm:phase"), "$J(q,p)C=CJ(p,q)$ for every block", f"largest entry of the difference, {EVERY}", 1e-13
)
def intertwining() -> float:
    def error(N: int, p: int, q: int) -> NDArray:
        C = fs.centered_matrix(N, p, q)
        return fs.commuting_tridiagonal(N, q, p) @ C - C @ fs.commuting_tridiagonal(N, p, q)

    return worst(error, EVERY_BLOCK)


@claim(
    Ours("thm:phase"),
    r"$Cv_n=(-i)^n\sigma_nu_n$ for every $n$",
    f"the same, with LAPACK's values, {EVERY}",
    1e-12,
)
def known_phase() -> float:
    def error(N: int, p: int, q: int) -> NDArray:
        modes = np.arange(min(p, q))
        U, V = sequences(N, q, p)[:, modes], sequences(N, p, q)[:, modes]
        return fs.centered_matrix(N, p, q) @ V - U * (-1j) ** modes * dense_values(N, p, q)

    return worst(error, EVERY_BLOCK)


@claim(
    Ours("thm:order"),
    r"Every $\sigma_n$ below $\sqrt N$ exceeds the next",
    f"exceptions in 40 digits, {EVERY}",
    0,
)
def decreasing_values() -> float:
    def exceptions(N: int, p: int, q: int) -> int:
        values = fs.textbook.svdvals(fs.FourierBlock(N, p, q), dps=40)[max(0, p + q - N - 1) :]
        return sum(not mpmath.fsub(a, b, exact=True) > 1e-30 for a, b in itertools.pairwise(values))

    return sum(exceptions(*block) for block in EVERY_BLOCK)


def trial_bounds(J: NDArray, n: int, chi: float, trial: NDArray) -> tuple[float, float]:
    """Return the lemma's rho and psi, with the widest h that its hypothesis allows."""
    rho = float(np.linalg.norm(J @ trial - chi * trial))
    h = abs(np.delete(np.linalg.eigvalsh(J), n) - chi).min()
    return rho, np.sqrt(2) * rho / h


@claim(
    Ours("lem:trial"),
    "Each trial vector is as near to its mode as the lemma says, and the pivots give the first entry",
    "the largest error over its bound, for each mode mixed with a hundredth of each other, "
    rf"{EVERY}; the product of the pivots may be off by a relative $10^{{-9}}$",
    1,
)
def trial_vector() -> float:
    def used(N: int, p: int, q: int) -> Iterator[float]:
        J, chi, V = fs.commuting_tridiagonal(N, p, q), eigenvectors_of_J(N, p, q)[0], sequences(N, p, q)
        for n, other in itertools.permutations(range(q), 2):
            v, trial = V[:, n], (V[:, n] + V[:, other] / 100) / np.hypot(1, 1 / 100)
            quotient = trial @ J @ trial
            rho, psi = trial_bounds(J, n, quotient, trial)
            yield (chi[n] - quotient) / rho
            yield (v[1:] @ v[:-1] - trial[1:] @ trial[:-1]) / (2 * psi)
            yield size(abs(v) - abs(trial)) / psi

            k = int(np.argmax(4 * q * v**2 > 1))  # the entry that the certificate takes
            product_of_pivots = np.linalg.det(J[:k, :k] - chi[n] * np.eye(k))
            yield (abs(v[k] * np.prod(np.diag(J, 1)[:k]) / product_of_pivots) / v[0] - 1) / 1e-9

    return worst(lambda *block: list(used(*block)), [(N, p, q) for N, p, q in EVERY_BLOCK if q > 1])


def _peaks(u: NDArray) -> NDArray:
    """The largest entry of each run of one sign. An entry that is zero but for rounding is in none."""
    rows = np.flatnonzero(abs(u) > 1e-9)
    runs = np.split(rows, np.flatnonzero(np.diff(u[rows] < 0)) + 1)
    return np.array([run[abs(u[run]).argmax()] for run in runs])


def _weights(N: int, rows: NDArray) -> NDArray:
    return 1 / np.prod(2 * np.sin(np.pi * abs(rows[:, None] - rows) / N) + np.eye(len(rows)), axis=1)


@claim(
    Ours("thm:sums"),
    r"The positive sum gives each $\sigma_{\min}$",
    rf"relative error of the formula as printed, against dense mpmath, {EVERY} with $q\le p\le N-q$",
    1e-12,
)
def positive_sums() -> float:
    def errors(N: int, p: int, q: int) -> float:
        u = sequences(N, q, p)[:, q - 1]
        rows = _peaks(u)
        x = rows - (p - 1) / 2
        total = np.cos(np.pi * (x - x.sum()) / N) * abs(u[rows]) @ _weights(N, rows)
        return sequences(N, p, q)[0, -1] / total / 10 ** exact_log10(N, p, q)[-1] - 1

    return worst(errors, REDUCED)


def _chain_blocks() -> Iterator[tuple[int, int, int]]:
    """Blocks that have a tail, in the form q <= p <= N - q to which all others reduce."""
    yield from ((64, p, q) for q in range(1, 33) for p in range(q, 65 - q) if p * q // 64 < q - 1)
    yield from [
        (2000, 1000, 500),
        (4000, 3900, 100),
        (10**6, 998_900, 1000),
        (10**9, 300, 7),
        (10**12, 50, 50),
    ]


def _chain_terms(N: int, p: int, q: int, first: int | None = None) -> tuple[NDArray, NDArray]:
    """The terms of the numerator s and of the divisor, with a column for each link from mode `first` on.

    By default, those are the links of the tail.
    """
    modes = range(p * q // N if first is None else first, q)
    U, V = fs.pdpss(N, q, p, modes), fs.pdpss(N, p, q, modes)
    angle, steps, ends = 2 * np.pi * (np.arange(q)[:, None] - (q - 1) / 2) / N, np.diff(U, axis=0), U[-1]
    a = np.vstack([U[:-1, :-1] * steps[:, 1:], -ends[:-1] * ends[1:]])
    g = np.vstack([steps**2 / 2, ends**2, -2 * np.sin(angle / 2) ** 2 * V**2])
    return np.sin(angle) * V[:, :-1] * V[:, 1:], np.vstack([a, ends[:-1] / ends[1:] * g[:, 1:]])


CHAINS = "on the tails of all blocks of $N=64$ and of five larger"


@claim(
    Ours("lem:sign"),
    "On every reduced block, $s_n<0$ for all $n<q-1$",
    "exceptions, with LAPACK's vectors, on all reduced blocks of $N=11$ and $12$, and on two of $N=128$",
    0,
)
def sign_of_the_sums() -> float:
    def exceptions(N: int, p: int, q: int) -> int:
        V, sines = sequences(N, p, q), np.sin(np.pi * np.arange(1 - q, q, 2) / N)
        return count(~(sines @ (V[:, :-1] * V[:, 1:]) < 0))

    return sum(exceptions(*block) for block in [*REDUCED, (128, 64, 32), (128, 40, 40)])


@claim(
    Ours("thm:ratio"),
    r"Every link gives $\sigma_{n+1}/\sigma_n$",
    "relative error of the identity as printed, against dense mpmath, for all links of all reduced blocks "
    "of $N=11$ and $12$, and of two with a larger $N$",
    1e-11,
)
def chain_identity() -> float:
    def errors(N: int, p: int, q: int) -> NDArray:
        numerator, divisor = (terms.sum(axis=0) for terms in _chain_terms(N, p, q, first=0))
        return numerator / divisor / 10 ** np.diff(exact_log10(N, p, q)) - 1

    return worst(errors, [*((N, p, q) for N, p, q in REDUCED if q > 1), (40, 16, 16), (10**6, 20, 9)])


@claim(
    Ours("thm:ratio"),
    "In every link of the chain both sums are negative",
    f"exceptions, {CHAINS}",
    0,
)
def chain_signs() -> float:
    return sum(count(~(terms.sum(axis=0) < 0)) for block in _chain_blocks() for terms in _chain_terms(*block))


@claim(
    Ours("sec:large"),
    "They lose under one digit on all blocks tried",
    f"sum of the moduli over the modulus of the sum, {CHAINS}",
    10,
)
def chain_cancellation() -> float:
    def factors(N: int, p: int, q: int) -> list[float]:
        return [size(abs(terms).sum(axis=0) / terms.sum(axis=0)) for terms in _chain_terms(N, p, q)]

    return worst(factors, _chain_blocks())
