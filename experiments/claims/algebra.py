"""Sections 1 and 2 of the preprint: the identities and the algorithm."""

import itertools

import mpmath
import numpy as np
import scipy.linalg
import scipy.special
from numpy.typing import NDArray

import fourier_svd as fs
from experiments.claims.claim import Both, Claims
from experiments.claims.yardsticks import (
    D,
    count,
    dense_values,
    diagonals_of_J,
    eigenvectors_of_J,
    exact_values,
    fourier,
    fourier_mp,
    norm,
    singular_vectors,
    size,
    worst,
)

claim = Claims()
ENTRY = "largest entry of the difference"
ROUNDING = 1e-11  # of sums of up to 128 terms whose literal phases are not reduced


@claim("§1", "$F$ is the DFT, and $F^*/N$ inverts it", ENTRY + ", against NumPy's FFT", ROUNDING)
def inverse_dft() -> float:
    F = fourier(30, 30, 30)
    return size([F - np.fft.fft(np.eye(30)), F.conj().T / 30 - np.fft.ifft(np.eye(30))])


@claim("§1.1 (1)", "A shifted block is $A$ between two diagonal matrices", ENTRY + ", both ways", ROUNDING)
def shifts() -> float:
    def discrepancy(N: int, p: int, q: int) -> list[NDArray]:
        j, k = N - 3, 5  # the rows wrap around
        B = np.roll(np.fft.fft(np.eye(N)), (-j, -k), (0, 1))[:p, :q]
        A, phase = fourier(N, p, q), np.exp(-2j * np.pi * j * k / N)
        return [phase * D(N, p, k) @ A @ D(N, q, j) - B, D(N, p, -k) @ B @ D(N, q, -j) / phase - A]

    return worst(discrepancy)


@claim(
    "§2.2",
    "Left singular vectors are eigenvectors of $A^*A$",
    "residual of the dense SVD's vectors on a square block",
    ROUNDING,
    correction="they are those of $AA^*$",
)
def sides() -> Both:
    A = fourier(30, 21, 21)
    U, s, _ = np.linalg.svd(A)
    return Both(*(size(gram @ U - U * s**2) for gram in (A.conj().T @ A, A @ A.conj().T)))


@claim("§2.2 (3, 4)", "$C$ is $A$ between two diagonal matrices", ENTRY + ", both ways", ROUNDING)
def centring() -> float:
    def discrepancy(N: int, p: int, q: int) -> list[NDArray]:
        a, b = (p - 1) / 2, (q - 1) / 2
        A, C, phase = fourier(N, p, q), fs.centered_matrix(N, p, q), np.exp(-2j * np.pi * a * b / N)
        return [phase * D(N, p, -b) @ A @ D(N, q, -a) - C, D(N, p, b) @ C @ D(N, q, a) / phase - A]

    return worst(discrepancy)


@claim("§2.2 (5, 6)", "$C^*C=S(p,q)$ and $CC^*=S(q,p)$", ENTRY, ROUNDING)
def gram_matrices() -> float:
    def discrepancy(N: int, p: int, q: int) -> list[float]:
        C = fs.centered_matrix(N, p, q)
        return [
            size(C.conj().T @ C - fs.prolate_matrix(N, p, q)),
            size(C @ C.conj().T - fs.prolate_matrix(N, q, p)),
        ]

    return worst(discrepancy)


@claim(
    "§2.2, footnote",
    "A rounded $D$ raised to a half power can differ",
    "0 if it differs in an example, and 1 if not",
    0,
)
def branch_cut() -> float:
    return float(size(D(32, 24, 1) ** 3.5 - D(32, 24, 3.5)) < 1)


@claim(
    "§2.2, footnote", "$S$ holds values of a Dirichlet kernel", ENTRY + ", against SciPy's `diric`", ROUNDING
)
def dirichlet_kernel() -> float:
    def discrepancy(N: int, p: int, q: int) -> NDArray:
        lag = np.arange(q)[:, None] - np.arange(q)
        return fs.prolate_matrix(N, p, q) - p * scipy.special.diric(2 * np.pi * lag / N, p)

    return worst(discrepancy)


@claim(
    "§2.2",
    "$S(p,N)$ is a projection",
    "largest entry of its square less itself",
    ROUNDING,
    correction="$S(p,N)/N$ is one",
)
def projection() -> Both:
    S = fs.prolate_matrix(32, 10, 32)
    return Both(*(size(P @ P - P) for P in (S, S / 32)))


def _distance_from_range(N: int, p: int, frequencies: NDArray) -> float:
    basis = scipy.linalg.orth(np.exp(-2j * np.pi * np.outer(np.arange(N), frequencies) / N))
    return norm(basis @ basis.conj().T - fs.prolate_matrix(N, p, N) / N)


def _printed_frequencies(N: int, p: int) -> NDArray:
    return (np.r_[2 : p + 1 : 2, 2 * N - p + 2 : 2 * N + 1 : 2] - 1) / 2


@claim(
    "§2.2",
    "Its range is the stated span, for even $p$",
    "distance between the projections, for each such $p$ at $N=32$ and $33$",
    ROUNDING,
)
def span_for_even_p() -> float:
    return size(
        [_distance_from_range(N, p, _printed_frequencies(N, p)) for N in (32, 33) for p in range(2, 33, 2)]
    )


@claim.note(
    "§2.2",
    r"The range of $S(p,N)$ is given for even $p$. For odd $p$ it has the frequencies $\lvert k\rvert<p/2$",
    "distance between the projections",
    ROUNDING,
)
def span_for_odd_p() -> float:
    return size(
        [_distance_from_range(N, 2 * k + 1, np.arange(-k, k + 1)) for N in (32, 33) for k in range(16)]
    )


@claim(
    "§2.2",
    "$S(p,q)$ is in general no projection",
    "blocks with $1<p,q<N=12$ where a multiple of it is one",
    0,
)
def no_projection() -> float:
    values = (dense_values(12, p, q) for p, q in itertools.product(range(2, 12), repeat=2))
    return sum(s[0] - s[-1] < 1e-6 for s in values)


@claim(
    "§2.1",
    r"The values $0$ and $\sqrt N$ can be multiple",
    r"blocks of $N=8$ where dense mpmath does not find $\max(0,q-p)$ and $\max(0,p+q-N)$ of them",
    0,
)
def multiplicities() -> float:
    def miscounted(N: int, p: int, q: int) -> bool:
        with mpmath.workdps(200):
            values = exact_values(N, p, q)
            found = q - sum(s > 1e-100 for s in values), sum(abs(s**2 - N) < 1e-100 for s in values)
        return found != (max(0, q - p), max(0, p + q - N))

    return sum(miscounted(8, p, q) for p, q in itertools.product(range(1, 9), repeat=2))


@claim(
    "§2.3", "$J(p,q)$ commutes with $S(p,q)$", "largest entry of $JS-SJ$, for $(p,q)$ and $(q,p)$", ROUNDING
)
def commutation() -> float:
    def commutator(N: int, p: int, q: int) -> NDArray:
        J, S = fs.commuting_tridiagonal(N, p, q), fs.prolate_matrix(N, p, q)
        return J @ S - S @ J

    return size([worst(commutator), worst(lambda N, p, q: commutator(N, q, p))])


@claim(
    "§2.3", "The eigenvalues of $J$ are simple", r"gaps below $10^{-8}$ in all blocks with $N=23$ or $24$", 0
)
def simple_spectra() -> float:
    blocks = [(N, p, q) for N in (23, 24) for p, q in itertools.product(range(1, N + 1), repeat=2)]
    return sum(count(np.diff(eigenvectors_of_J(*block)[0]) < 1e-8) for block in blocks)


def _crowding(N: int, p: int, q: int) -> float:
    """The spread of the eigenvalues of J over q**2 times their least gap."""
    eigenvalues = scipy.linalg.eigvalsh_tridiagonal(*diagonals_of_J(N, p, q), lapack_driver="sterf")
    return np.ptp(eigenvalues) / (q * q * np.diff(eigenvalues).min())


@claim.note(
    "§2.3",
    "The absence of clusters has an exception. If a cluster is a gap below $q^{-2}$ of the whole spread, "
    "$J$ has one on some blocks with $q$ near $N$, and most of all at $p=q=N$",
    "at $N=128$: blocks with $q<111$ that have one, plus 1 unless $(128,128,128)$ has the tightest",
    0,
)
def no_clusters() -> float:
    crowding = np.array([[_crowding(128, p, q) for p in range(1, 129)] for q in range(2, 129)])
    return count(~(crowding[: 111 - 2] <= 1)) + (not 1 < crowding[-1, -1] == crowding.max())


@claim(
    "§2.4 (7-11)", "Eigenvectors of $J$ give those of $A^*A$ and $AA^*$", "largest residual entry", ROUNDING
)
def vectors() -> float:
    def residuals(N: int, p: int, q: int) -> list[float]:
        A, (U, V), r = fourier(N, p, q), singular_vectors(N, p, q), min(p, q)
        U, V, squares = U[:, :r], V[:, :r], dense_values(N, p, q) ** 2
        return [size(A.conj().T @ A @ V - V * squares), size(A @ A.conj().T @ U - U * squares)]

    return worst(residuals)


@claim.note(
    "§2.4 (10)",
    "Though called different, the eigenvalues of $J(q,p)$ and $J(p,q)$ are equal for partner vectors",
    r"largest difference among the lowest $\min(p,q)$",
    ROUNDING,
)
def shared_eigenvalues() -> float:
    def difference(N: int, p: int, q: int) -> NDArray:
        return eigenvectors_of_J(N, p, q)[0][: min(p, q)] - eigenvectors_of_J(N, q, p)[0][: min(p, q)]

    return worst(difference)


def _reconstruction_error(order: int, power: int) -> float:
    """Equations (12) and (13), with a choice of order and of the power of the phase."""
    A, (U, V) = fourier(128, 64, 32), singular_vectors(128, 64, 32)
    U, V = U[:, ::order][:, :32], V[:, ::order]
    sigma_hat = np.diag(U.conj().T @ A @ V)
    return norm(U * np.exp(1j * power * np.angle(sigma_hat)) * abs(sigma_hat) @ V.conj().T - A)


RECONSTRUCTION = r"2-norm of $U\Sigma V^*-A$ at $(128,64,32)$"


@claim("§2.5 (12)", "The projections give the values", "largest difference from the dense SVD", ROUNDING)
def projections() -> float:
    def discrepancy(N: int, p: int, q: int) -> NDArray:
        U, V = singular_vectors(N, p, q)
        return abs(np.diag(U.conj().T @ fourier(N, p, q) @ V)) - dense_values(N, p, q)

    return worst(discrepancy)


@claim.note(
    "§2.5 (12)",
    "The decreasing eigenvalues must be those of $S$. Those of $J$ then increase",
    RECONSTRUCTION + ": with those of $J$ increasing, over that with them decreasing",
    ROUNDING,
)
def ordering() -> float:
    return _reconstruction_error(1, 1) / _reconstruction_error(-1, 1)


@claim(
    "§2.5 (13)",
    r"Multiply $u$ by $\lvert\hat\sigma\rvert/\hat\sigma$",
    RECONSTRUCTION,
    ROUNDING,
    correction=r"multiply it by $\hat\sigma/\lvert\hat\sigma\rvert$",
)
def normalisation() -> Both:
    return Both(_reconstruction_error(1, -1), _reconstruction_error(1, 1))


@claim("§2.6 (14)", "$A=R_pFE_q$", ENTRY + ", against NumPy's FFT", ROUNDING)
def padded_fft() -> float:
    return worst(lambda N, p, q: np.fft.fft(np.eye(N, q), axis=0)[:p] - fourier(N, p, q))


@claim(
    "§2.6 (15)",
    r"$Av$ gives both $\sigma$ and $u$",
    r"$U^*U-I$ for $u=Av/\sigma$ in 60 digits, on all modes of three ill-conditioned blocks",
    ROUNDING,
)
def u_from_v() -> float:
    def errors(N: int, p: int, q: int) -> list[float]:
        with mpmath.workdps(60):
            phases = mpmath.diag([mpmath.expjpi(mpmath.mpf(l * (p - 1)) / N) for l in range(q)])
            AV = fourier_mp(N, p, q) * phases * fs.mp.pdpss(N, p, q, 60, range(min(p, q)))
            U = AV * mpmath.diag([1 / sigma for sigma in exact_values(N, p, q)])
            return [float(abs(entry)) for entry in U.H * U - mpmath.eye(min(p, q))]

    return worst(errors, [(33, 9, 20), (40, 16, 16), (1000, 16, 16)])


@claim(
    "Remark 1", "The other eigenvectors complete the full SVD", r"largest entry of $U^*AV-\Sigma$", ROUNDING
)
def full_svd() -> float:
    def discrepancy(N: int, p: int, q: int) -> NDArray:
        U, _, Vh = fs.textbook.svd(fs.FourierBlock(N, p, q), full_matrices=True)
        return U.conj().T @ fourier(N, p, q) @ Vh.conj().T - scipy.linalg.diagsvd(dense_values(N, p, q), p, q)

    return worst(discrepancy)
