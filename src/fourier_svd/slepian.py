"""Slepian's sequences (DPSS) by length and bandwidth, and their concentrations to relative accuracy."""

import math
import operator
import sys
from types import ModuleType
from typing import Any

import numpy as np

from . import _checks as checks
from ._checks import Floats, Integers, Modes
from ._kernels import slepian_ode, sweeps, threads
from ._kernels.batches import NO_GUESSES, batches, check_length

NORMS = (2, "approximate", "subsample")
LEAST_NW = 1e-50  # the fourth power of the bandwidth must not underflow


def dpss(
    M: int,
    NW: float,
    Kmax: int | None = None,
    sym: bool = True,
    norm: int | str | None = None,
    return_ratios: bool = False,
    *,
    xp: ModuleType | None = None,
    device: str | None = None,
) -> Floats | tuple[Floats, Any]:
    """Slepian's tapers. It can stand in for `scipy.signal.windows.dpss` on NumPy arrays.

    Parameters
    ----------
    M : int
        Length. For 0 and 1 the result is ``ones(M)`` and the ratio 1, as in SciPy.
    NW : float
        M times the half-bandwidth in cycles per sample: above 1e-50 and below M/2.
    Kmax : int, optional
        How many tapers, from 1 to M. By default the first alone, without the leading axis.
    sym : bool
        If false, compute length M + 1 and drop the last sample.
    norm : {2, "approximate", "subsample"}, optional
        2 gives unit vectors, and is the default if `Kmax` is given. The others divide all tapers by their
        largest entry. At an even length the peak falls between two samples, so "approximate" then multiplies
        by M**2 / (M**2 + NW), and "subsample" makes the first taper's interpolant 1 there.
    return_ratios : bool
        Also return the concentrations: the share of each taper's energy that lies in the band.
    xp, device : optional
        SciPy's callers pass these. Only NumPy and "cpu" are accepted.

    Returns
    -------
    tapers : ndarray, shape (Kmax, M) or (M,)
        An even taper has a positive sum. In an odd one, the first entry whose square exceeds
        max(1/M, 1e-7) of the energy is positive or, if there is none, the first entry.
    ratios : ndarray, shape (Kmax,) or ()
        Non-increasing, in [0, 1], and each to relative accuracy; 0 below 2.2e-308. For 1 - ratio,
        and for what underflows, use `log10_concentration`.

    Examples
    --------
    >>> tapers, ratios = dpss(256, 4, 40, return_ratios=True)
    >>> print(tapers.shape, f"{ratios[7]:.6f}  {ratios[-1]:.6e}")
    (40, 256) 0.698888  2.066567e-53
    """
    if xp is not None and not isinstance(xp.empty(0), np.ndarray):
        raise ValueError(f"xp must be NumPy, not {xp!r}")
    checks.choice("device", device or "cpu", ("cpu",))
    norm = ("approximate" if Kmax is None else 2) if norm is None else norm
    if norm not in NORMS:
        raise ValueError(f"norm must be one of 2, 'approximate', 'subsample', not {norm!r}")
    if (M := _count("M", M, 0, checks.MAX_LENGTH - (not sym))) <= 1:
        return (np.ones(M), 1.0 if Kmax is None else np.ones(1)) if return_ratios else np.ones(M)
    count, NW = 1 if Kmax is None else _count("Kmax", Kmax, 1, M), _bandwidth(M, NW)
    check_length(M, "use a smaller M")
    checks.memory(8 * count * M, f"{count} tapers of length {M}", "use a smaller Kmax")
    if return_ratios:
        advice = "omit return_ratios, and take the ratios that you need from log10_concentration"
        threads.duration(6e-7 * NW * min(count, 2 * NW), advice)

    family = _Family(M if sym else M + 1, NW)
    tapers, ratios = family.tapers(count, bool(return_ratios))
    _orient(tapers)
    if norm != 2:
        tapers *= _window_scale(tapers, NW, norm)
    tapers = tapers[:, :M]
    if Kmax is None:
        tapers, ratios = tapers[0], ratios.reshape(())
    return (tapers, ratios) if return_ratios else tapers


def log10_concentration(
    M: int, NW: float, modes: Modes = None, progress: bool | threads.Report = False
) -> tuple[Floats, Floats]:
    """log10 of the share of energy inside the band, and of that outside it, for Slepian's sequences.

    Parameters
    ----------
    M, NW
        As for `dpss`, but M is at least 1.
    modes : range, slice or list, optional
        Which of the M sequences, numbered from 0 by decreasing concentration. All by default.
    progress : bool or callable
        True reports on standard error. A function is called with (done, total) as work ends.

    Returns
    -------
    inside, outside : ndarray, shape (k,)
        log10 of lambda and of 1 - lambda. Both keep their relative accuracy at any depth.

    Notes
    -----
    A mode takes O(M) time, whichever it is, so all of them take O(M**2). The memory is O(M).

    Examples
    --------
    >>> inside, outside = log10_concentration(256, 32, [0, -1])
    >>> print(f"{outside[0]:.6f}  {inside[1]:.6f}")
    -87.776509  -356.631542
    """
    M = checks.integer("M", M, 1, checks.MAX_LENGTH)
    check_length(M, "use a smaller M")
    NW, wanted = _bandwidth(M, NW), checks.modes(modes, M)
    report, family = threads.reporter("log10_concentration", progress), _Family(M, NW)
    advice = "ask for fewer with modes=; lambda falls from 1 to 0 around mode 2 NW"
    depth = math.log(M / min(NW, M / 2 - NW)) * abs(wanted - 2 * NW).sum()  # roughly, of all the modes
    threads.duration(1.5e-7 * M * wanted.size + 1e-7 * depth, advice)

    def odds(batch: slice) -> Floats:
        return slepian_ode.log_odds(M, family.s, family.c, family.solve(wanted[batch])[1])

    # A step of the walk costs as much as some tens of entries of a vector.
    logs, parts = np.empty(wanted.size), batches(wanted.size, M)
    for done, found in enumerate(threads.results(odds, parts, 30 * wanted.size * M)):
        logs[parts[done]] = found
        if report:
            report(done + 1, len(parts))
    with np.errstate(under="ignore"):
        return -np.logaddexp(0, -logs) / math.log(10), -np.logaddexp(0, logs) / math.log(10)


class _Family:
    """The sequences of one length and bandwidth, as the limit of J for large N."""

    def __init__(self, M: int, NW: float) -> None:
        self.M, self.table = M, np.arange(2 * M + 1, dtype=np.float64)
        rest = M / 2 - NW  # exact where it is small
        self.s, self.c = math.sin(math.pi * NW / M), math.sin(math.pi * rest / M)
        self.band = np.array([[2 * NW / M, 4 * self.s**2, 2 * rest / M, 4 * self.c**2]])

    def solve(self, modes: Integers) -> tuple[Floats, Floats]:
        """The halves of the modes, and the parameter mu of their transforms."""
        half, _, _, levels, _ = sweeps.halves(self.table, self.band, 0.0, self.M, modes, NO_GUESSES, True)
        return half, (self.s**2 - self.c**2) / 2 - levels / 4

    def tapers(self, count: int, with_ratios: bool) -> tuple[Floats, Floats]:
        """The first unit vectors, with positive first entries; and their ratios, or zeros."""
        M, modes = self.M, np.arange(count, dtype=np.int64)
        tapers, ratios = np.empty((count, M)), np.zeros(count)

        def fill(batch: slice) -> slice:
            half, mu = self.solve(modes[batch])
            sweeps.unfold(half, modes[batch], tapers[batch])
            if with_ratios:
                logs = slepian_ode.log_shares(M, self.s, self.c, mu, modes[batch], half)
                with np.errstate(under="ignore"):
                    ratios[batch] = np.exp(np.minimum(logs, 0))
            return batch

        for batch in threads.results(fill, batches(count, M), count * M):
            if ratios[batch][-1] < sys.float_info.min:
                with_ratios = False  # the rest underflow too
        ratios[ratios < sys.float_info.min] = 0
        return tapers, np.minimum.accumulate(ratios)


def _orient(tapers: Floats) -> None:
    """SciPy's signs. An even mode needs nothing: its sum has the sign of its first entry."""
    level = math.sqrt(max(1e-7, 1 / tapers.shape[1]))
    for taper in tapers[1::2]:
        large = abs(taper[: taper.size // 2]) > level
        if taper[large.argmax()] < 0:
            taper *= -1


def _window_scale(tapers: Floats, NW: float, norm: object) -> float:
    M = tapers.shape[1]
    if M % 2:
        return 1 / tapers.max()
    if norm == "approximate":
        return M**2 / (M**2 + NW) / tapers.max()
    # Trigonometric interpolation at the centre, which is half a sample from its neighbours.
    weights = 2 / (M * np.tan(np.pi * (np.arange(M // 2, dtype=np.float64) + 0.5) / M))
    weights[1::2] *= -1
    return 1 / float(weights @ tapers[0, M // 2 :])


class _NotAnInteger(TypeError, ValueError):
    """SciPy raises the one for `Kmax`, and the other for `M`."""


def _count(name: str, value: Any, low: int, high: int) -> int:
    try:
        value = operator.index(value)
    except TypeError:
        raise _NotAnInteger(f"{name} must be an integer from {low} to {high}, not {value!r}") from None
    return checks.integer(name, value, low, high)


def _bandwidth(M: int, NW: Any) -> float:
    scalar = NW.item() if isinstance(NW, np.ndarray) and NW.ndim == 0 else NW
    return checks.tolerance("NW", scalar, below=M / 2, least=LEAST_NW)
