"""Roughly how long each experiment takes on one core: growth laws, with constants from one x86 server.

An experiment that is not listed spends its time in a few calls of the library, and those warn for themselves.
"""

from collections.abc import Callable
from typing import Any

LONG = 600  # seconds
SHARDS = "lower N, or spread more shards over a cluster"


def _conds(sizes: list[int]) -> float:
    return sum(1e-4 + 3e-8 * N for N in sizes)


# The seconds, from the experiment's parameters; and the cheaper way.
LAWS: dict[str, tuple[Callable[..., float], str]] = {
    "spectra": (lambda blocks, **_: 1e-10 * sum(p**3 + q**3 for p, q in blocks), "use smaller blocks"),
    "condition_map": (
        lambda N, digits, correct_digits, **_: (
            130 * (N / 256) ** 4 * (1 + (max(digits, correct_digits) / 700) ** 1.4)
        ),
        "large_map has the same numbers from double precision",
    ),
    "reference_map": (lambda N, **_: 35 * (N / 256) ** 2.5, SHARDS),
    "proof": (lambda N, **_: 75 * (N / 256) ** 4.5, "python -m experiments.proof N P Q proves one block"),
    "large_map": (lambda N, **_: 2e-10 * N**3, SHARDS),
    "rate": (lambda sizes, shapes: shapes * _conds(sizes), "use fewer shapes or smaller sizes"),
    "rate_map": (
        lambda N, shapes, sizes: min(shapes, N) ** 2 / 2 * _conds([N]) + 4 * _conds(sizes),
        "use fewer shapes or a smaller N",
    ),
    "law": (
        lambda N, p, q, scales: sum(
            k * k * (2.5e-8 * q * q + 7e-10 * min(N, 6 * p + 6 * q) * q) for k in scales
        ),
        "use smaller scales",
    ),
    "plunge_width": (lambda max_power, tolerances: 3e-7 * 2**max_power * len(tolerances), "lower max_power"),
    "extension": (lambda max_terms, **_: 2e-4 * max_terms, "lower max_terms"),
    "concentration": (lambda M, NW: 7 * (M / 256) ** 3, "lower M; log10_concentration alone needs no mpmath"),
    "benchmark": (lambda: 720, "the default build draws the tracked timings instead"),
}


def seconds(name: str, parameters: dict[str, Any]) -> float:
    """0 where it is not known, as for parameters that the experiment will refuse."""
    try:
        return LAWS[name][0](**parameters) / parameters.get("shard", (0, 1))[1]
    except (LookupError, TypeError, ArithmeticError):
        return 0


def notice(name: str, parameters: dict[str, Any]) -> str:
    """A line of text if the work is long, and otherwise nothing."""
    if (time := seconds(name, parameters)) <= LONG:
        return ""
    amount = f"{time / 60:.0f} minutes" if time < 7200 else f"{time / 3600:,.0f} hours"
    return f"Note: computing {name} takes one core roughly {amount}: {LAWS[name][1]}.\n"
