"""Roughly how long each experiment takes on one core: growth laws, with constants from one x86 server.

The Snakefile reads this, so it must not import the library, which need not be installed.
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
        "lower N; large_map has the same numbers from double precision",
    ),
    "hadamard_spectra": (
        lambda sizes, modes: sum(4e-10 * N**3 + 4e-5 * N * min(modes, N) for N in sizes),
        "use smaller sizes",
    ),
    "separation": (
        lambda N, p, q: 4e-11 * (p**3 + q**3) + 4e-8 * min(N, p * q) * min(p, q),
        "use a smaller block",
    ),
    "agreement": (
        lambda N, p, q: 2e-5 * (p + q) * min(p, q) * (1 + (min(p, q) / 2500) ** 1.5),
        "use a smaller block",
    ),
    "reference_map": (lambda N, **_: 35 * (N / 256) ** 2.5, SHARDS),
    "proof": (
        lambda N, **_: 75 * (N / 256) ** 4.5,
        "lower N; python -m experiments.proof N P Q proves one block",
    ),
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


def notice(what: str, experiments: dict[str, dict[str, Any]]) -> str:
    """A line of text if the experiments, with these parameters, take long together; and otherwise nothing."""
    times = {name: seconds(name, parameters) for name, parameters in experiments.items()}
    if (total := sum(times.values())) <= LONG:
        return ""
    amount = f"{total / 60:.0f} minutes" if total < 7200 else f"{total / 3600:,.0f} hours"
    dearest = max(times, key=times.__getitem__)
    return f"Note: {what} takes one core roughly {amount}. For {dearest}: {LAWS[dearest][1]}.\n"
