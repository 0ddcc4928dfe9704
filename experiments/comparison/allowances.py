"""How far two correct builds may differ in each array. It follows from how the array was computed.

Where docs/api.md gives a bound, each build may use it up, so twice that is allowed. An array that has no
entry here, such as a parameter or a count, must be equal.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

import fourier_svd as fs
from experiments.storage import Data

EPS, LN10 = 2.0**-52, math.log(10)
VALUES, SHARES = 1e-11, 1e-10  # the relative bounds on singular values and on concentrations
FORMULA = 1e-12  # relative, for a closed form or a quadrature


class Noise(NamedTuple):
    """Rounding errors, of which only the level is compared, to a factor of 10."""

    log10_errors: NDArray
    shift: NDArray | float = 0  # which makes a sloping curve level

    def level(self) -> NDArray:
        """log10 of the largest, and of the geometric mean of each quarter. Less than eps counts as eps."""
        logs = (np.maximum(self.log10_errors, math.log10(EPS)) + self.shift).ravel()
        return np.array([logs.max(), *(part.mean() for part in np.array_split(logs, min(4, logs.size)))])


class Floored(NamedTuple):
    """Values that sink into noise, which the figure shows. Their lower quartile is held to a factor of 100.

    It rests on few or on correlated errors, so it moves more than the level of `Noise` does.
    """

    allowed: float


Allowances = dict[str, ArrayLike | Noise | Floored]  # absolute, for the array or for each entry


def _ln(logs: NDArray, bound: float = VALUES) -> NDArray:
    """For the natural logarithm of a number with this relative bound."""
    return 2 * np.maximum(bound, 20 * EPS * abs(logs))


def _log10(logs: NDArray, bound: float = VALUES) -> NDArray:
    return _ln(logs * LN10, bound) / LN10


def _backward_stable(values: NDArray, order: int) -> float:
    """For LAPACK's eigenvalues, and for projections: an absolute error, relative to the largest."""
    return 2 * max(order, 16) * EPS * abs(values).max()


def spectra(data: Data, _: Data) -> Allowances:
    allowed: Allowances = {}
    for k, block in enumerate(data["blocks"]):
        allowed[f"sigma_{k}"] = 2 * VALUES * data[f"sigma_{k}"]
        for key in (f"textbook_{k}", f"right_{k}", f"left_{k}"):
            allowed[key] = _backward_stable(data[key], max(block))
    return allowed


def condition_map(data: Data, parameters: Data) -> Allowances:
    """Up to the threshold the smallest value has an absolute error. Near it, either precision may be used."""
    logs, threshold = data["log10_cond"], parameters["threshold"]
    rough = 4 * EPS * 10 ** np.minimum(logs, math.log10(threshold)) / LN10
    above = logs - math.log10(threshold)
    return {
        "log10_cond": _log10(logs, 10.0 ** -parameters["correct_digits"]) + np.where(above > rough, 0, rough),
        "digits": np.where(abs(above) > rough, 0, parameters["digits"]),
    }


def proof(data: Data, _: Data) -> Allowances:
    """Each enclosure lies around the library's own number."""
    return {key: _log10(data[key]) for key in ("log10_lower", "log10_upper")}


def reference_map(data: Data, _: Data) -> Allowances:
    return {"log10_cond": _log10(data["log10_cond"], 1e-12)}  # the fewest correct digits that it may have


def hadamard_spectra(data: Data, _: Data) -> Allowances:
    allowed: Allowances = {}
    for N in data["sizes"]:
        allowed[f"log10_sigma_{N}"] = _log10(data[f"log10_sigma_{N}"])
        allowed[f"log10_mpmath_{N}"] = _log10(data[f"log10_mpmath_{N}"], EPS)
        allowed[f"textbook_{N}"] = Floored(_backward_stable(data[f"textbook_{N}"], N))
    return allowed


def separation(data: Data, _: Data) -> Allowances:
    """LAPACK's vectors are off by eps over a gap of about 1/N, and an FFT lengthens that by sqrt(n)."""
    n = max(data["p"], data["q"], 16)
    theirs = dict.fromkeys(["textbook_U", "textbook_V"], Floored(8 * data["N"] * EPS * math.sqrt(n)))
    return {**theirs, "U": 40 * n * EPS, "V": 40 * n * EPS}


def agreement(data: Data, _: Data) -> Allowances:
    """All of it is noise. That of the other routes is level when taken relative to the largest value."""
    logs = fs.log10_svdvals(fs.FourierBlock(data["N"], data["p"], data["q"]))
    allowed: Allowances = {"map_error": Noise(np.log10(data["map_error"]))}
    for route, depth in (("ours", 0), ("dense", logs - logs[0]), ("textbook", logs - logs[0])):
        allowed[f"log10_error_{route}"] = Noise(data[f"log10_error_{route}"], depth)
    return allowed


def large_map(data: Data, _: Data) -> Allowances:
    """Barnett's bound subtracts 1 from a Bessel function, which can leave as little as 1/N**2."""
    return {"log10_cond": _log10(data["log10_cond"]), "log10_bound": 4 * EPS * data["N"] ** 2 + FORMULA}


def rate(data: Data, _: Data) -> Allowances:
    N = data["sizes"][:, None]
    return {"rate": _ln(N * data["rate"]) / N} | {key: FORMULA * data[key] for key in ("limit", "curve")}


def plunge_width(data: Data, _: Data) -> Allowances:
    return {}


def extension(data: Data, parameters: Data) -> Allowances:
    """A fit has rounded coefficients of up to 1/rtol times its error. Its floor is noise above rtol."""
    rtol = parameters["rtol"]
    return {
        "errors": EPS / rtol * data["errors"] + 100 * max(rtol, 50 * EPS),
        "periodic": FORMULA * data["periodic"],
    }


def law(data: Data, _: Data) -> Allowances:
    """The prediction is N times a function of LAPACK's eigenvalue. A ratio has the errors of two values."""
    allowed: Allowances = {}
    for k in data["scales"]:
        allowed[f"computed_{k}"] = 2 * _ln(data[f"computed_{k}"])
        allowed[f"predicted_{k}"] = k * data["N"] * (k * data["q"] * EPS + FORMULA)
    return allowed


def rate_map(data: Data, _: Data) -> Allowances:
    N, sizes = data["N"], data["sizes"]  # a rate is below 1, so ln(cond) is below N
    formulas = {key: FORMULA * data[key] for key in ("predicted", "barnett")}
    return {"measured": _ln(N * data["measured"]) / N, "excess": _ln(sizes) + 1e-14 * sizes, **formulas}


def concentration(data: Data, _: Data) -> Allowances:
    return {
        "ours": _log10(data["ours"], SHARES),
        "exact": _log10(data["exact"], EPS),
        "ratios": 2 * SHARES * data["ratios"],
        "scipy_ratios": Floored(_backward_stable(data["scipy_ratios"], data["M"])),
    }


# For each result, a function of its data and its parameters.
ALLOWANCES: dict[str, Callable[[Data, Data], Allowances]] = {
    function.__name__: function
    for function in (
        *(spectra, condition_map, hadamard_spectra, separation, proof, reference_map, agreement),
        *(large_map, rate, plunge_width, extension, law, rate_map, concentration),
    )
}
