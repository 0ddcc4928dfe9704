"""Any singular value on its own, in O(N) time, for q <= p <= N - q.

Let v be mode n of J(p,q), and w be mode p-1-n of J(p,N-q). With tau**2 = N - sigma**2, the vector
(sigma, tau) belongs to the larger eigenvalue of

    [ sum v[l] v[l+1]    v[0] w[0]       ]
    [ v[0] w[0]          sum w[l] w[l+1] ].

The only exponentially small number is v[0] w[0], which the sweeps give to relative accuracy.
"""

import math
from collections.abc import Iterator

import numpy as np

from .. import _checks as checks
from .._checks import Floats, Integers
from . import sweeps, threads
from .batches import batches
from .compiler import compiled


def values(
    sines: Floats, bands: Floats, N: int, p: int | Integers, q: int, modes: Integers, levels: Floats
) -> Floats:
    """Three rows: sigma as a mantissa and a binary exponent, and ln(sigma / tau).

    There is one p, with its band, for all the modes or for each. `sines` is the table of length N - q.
    """
    _, v0, v_bits, levels, v_slack = sweeps.halves(sines, bands, q / N, q, modes, levels, False)
    _, w0, w_bits, _, w_slack = sweeps.halves(sines, bands, 1 - q / N, N - q, p - 1 - modes, -levels, False)
    return _eigenvectors(N, v_slack, w_slack, v0 * w0, v_bits + w_bits)


def fill(found: Floats, N: int, p: int, q: int, modes: Integers, levels: Floats) -> Iterator[float]:
    """Write the `values` of the modes into `found`, and yield the last exponent of each batch."""
    checks.memory(8 * N, "a sweep over all columns", "use a smaller N")
    sines = sweeps.sine_table(N, N - q)

    def batch(part: slice) -> float:
        found[:, part] = values(sines, sweeps.band(N, p), N, p, q, modes[part], levels[part])
        return found[1, part][-1]

    return threads.results(batch, batches(modes.size), modes.size * N // 4)


@compiled
def _eigenvectors(N: int, v_slack: Floats, w_slack: Floats, coupling: Floats, exponent: Integers) -> Floats:
    result = np.empty((3, coupling.size))
    for k in range(coupling.size):
        # Both diagonal entries may be near 1 or near -1, and then the ones cancel exactly.
        difference = math.copysign(1, v_slack[k]) - math.copysign(1, w_slack[k]) - (v_slack[k] - w_slack[k])
        power = int(max(exponent[k], -2000))
        gap = math.hypot(difference, math.ldexp(2 * coupling[k], power))
        tangent = 2 * coupling[k] / (gap + abs(difference))  # times 2**exponent, the smaller over the larger
        larger = math.sqrt(N / (1 + math.ldexp(tangent, power) ** 2))
        log_tangent = math.log(tangent) + exponent[k] * math.log(2.0)
        mantissa, bits = math.frexp(larger * tangent)
        if difference > 0:
            result[0, k], result[1, k], result[2, k] = larger, 0, -log_tangent
        else:
            result[0, k], result[1, k], result[2, k] = mantissa, exponent[k] + bits, log_tangent
    return result
