"""The energy of a Slepian sequence on each side of the band's edge, from a differential equation.

Let V be the transform at the frequency w, s = sin(pi W) and c = cos(pi W). In the band, measure the
distance d from the edge by sin(w/2) = s (1 - d). With g = d (2 - d) and r = c**2 + s**2 g,

    g r V'' + (1 - d) (2 r + s**2 g) V' + (mu + (M**2 - 1) s**2 g) V = 0,

and V is the solution that is regular at the edge. Outside the band, s and c swap and mu turns its sign.
Away from the edge V grows or oscillates, so that direction is stable. See docs/formulas.md.
"""

import math

import numpy as np

from .._checks import Floats, Integers
from .compiler import compiled, two_sum

# What a step leaves out has the same sign every time, so it must be negligible over 10**9 steps.
TERMS = 30  # of a Taylor step, which spans at most a quarter of its radius of convergence
RADIANS = 2.5  # and at most this much of an oscillation
# Where V grows into the band, |V| <= 1 outside it (Sonin's theorem). With this energy, lambda rounds to 1.
SATURATED = math.log(2 * math.pi * 2.0**54)


@compiled
def _step(M: int, s: float, c: float, mu: float, d: float, h: float, series: Floats) -> None:
    """The Taylor coefficients, in t, of V(d + h t) and of its derivative by mu, as the rows of `series`.

    They start at index 3, after zeros. The first two are given, or at the edge the first.
    """
    g0, g1, g2 = d * (2 - d), 2 * (1 - d) * h, -h * h
    r0, r1, r2 = c * c + s * s * g0, s * s * g1, s * s * g2
    f0, f1, f2, wave = 2 * r0 + s * s * g0, 3 * r1, 3 * r2, (M * M - 1.0) * h * h
    # Times t**2, the equation is the sum of t**i (P[i] T (T - 1) + Q[i] T + R[i]) for T = t d/dt.
    P = (g0 * r0, g0 * r1 + g1 * r0, g0 * r2 + g1 * r1 + g2 * r0, g1 * r2 + g2 * r1, g2 * r2)
    Q = (0.0, g1 * f0 / 2, g1 * f1 / 2 + g2 * f0, g1 * f2 / 2 + g2 * f1, g2 * f2)
    # R[2] stands apart. Added to it, the terms of order h**2 would round the same way at every step.
    R, R2 = (0.0, 0.0, 0.0, wave * r1, wave * r2), mu * h * h + wave * s * s * g0
    lead = 0 if d else 1  # at the edge P[0] vanishes
    if lead:
        P, Q, R = (P[1], P[2], P[3], P[4], 0.0), (Q[1], Q[2], Q[3], Q[4], 0.0), (0.0, 0.0, R[3], R[4], 0.0)
    V, Z = series[0], series[1]
    for m in range(2 - lead, TERMS):
        value, derivative = 0.0, h * h * V[m + 1 + lead]
        for i in range(4, 0, -1):
            factor, earlier = (P[i] * (m - i - 1.0) + Q[i]) * (m - i) + R[i], np.uintp(max(m + 3 - i, 0))
            value += factor * V[earlier]
            derivative += factor * Z[earlier]
        scale = -1 / ((P[0] * (m - 1) + Q[0]) * m)
        V[m + 3] = scale * (value + R2 * V[m + 1 + lead])
        Z[m + 3] = scale * (derivative + R2 * Z[m + 1 + lead])


@compiled
def _walk(M: int, s: float, c: float, mu: float, whole: np.bool_) -> tuple[float, float, float]:
    """Follow V from 1 at the edge to the middle of this side or, unless `whole`, until it stops growing.

    Returns ln of the integral of V**2 over the side, if `whole`; and where V first peaks, and ln V there.
    A literal for `whole` would make Numba compile this twice.
    """
    series = np.zeros((2, TERMS + 3))
    d, V, dV, Z, dZ, bits = 0.0, 1.0, 0.0, 0.0, 0.0, 0
    peak, height, height_bits, growing = 0.0, 1.0, 0, True
    h = min(c * c / (8 + abs(mu)), c / (s * M))
    while d < 1 and (whole or growing):
        if d:
            g = d * (2 - d)
            h = min(d / 4, RADIANS * math.sqrt(g * (c * c + s * s * g) / (1 + abs(mu) + (s * M) ** 2 * g)))
        h = min(d + h, 1.0) - d  # so that the sum is exact
        series[0, 3], series[0, 4], series[1, 3], series[1, 4] = V, h * dV, Z, h * dZ
        _step(M, s, c, mu, d, h, series)
        V = dV = Z = dZ = 0.0
        for m in range(TERMS - 1, -1, -1):
            V, dV = V + series[0, m + 3], dV + m * series[0, m + 3]
            Z, dZ = Z + series[1, m + 3], dZ + m * series[1, m + 3]
        d, dV, dZ = d + h, dV / h, dZ / h
        growing = growing and V > series[0, 3]
        if abs(V) > 2.0**64:
            V, dV, Z, dZ, bits = V / 2.0**64, dV / 2.0**64, Z / 2.0**64, dZ / 2.0**64, bits + 64
        if growing:
            peak, height, height_bits = d, V, bits
    # The integral is a Wronskian of V and its derivative by mu.
    energy = math.log(4 * s * (dV * Z - dZ * V)) + 2 * bits * math.log(2.0) if whole else math.nan
    return energy, peak, math.log(height) + height_bits * math.log(2.0)


@compiled
def log_odds(M: int, s: float, c: float, mu: Floats) -> Floats:
    """ln(lambda / (1 - lambda)) for each mu. The two sides take O(M) steps together."""
    odds = np.empty(mu.size)
    for k in range(mu.size):
        odds[k] = _walk(M, s, c, mu[k], np.bool_(True))[0] - _walk(M, c, s, -mu[k], np.bool_(True))[0]
    return odds


@compiled
def log_shares(M: int, s: float, c: float, mu: Floats, modes: Integers, half: Floats) -> Floats:
    """ln lambda from the band alone, with the scale of V from one sum over the sequence where V is large."""
    shares = np.empty(mu.size)
    for k in range(mu.size):
        energy, peak, height = _walk(M, s, c, mu[k], np.bool_(True))
        if mu[k] < 0 and energy > SATURATED:
            shares[k] = 0.0
            continue
        across, along = s * (1 - peak), math.sqrt(c * c + s * s * peak * (2 - peak))
        if mu[k] > 0:  # V grows outwards
            _, peak, height = _walk(M, c, s, -mu[k], np.bool_(False))
            along, across = c * (1 - peak), math.sqrt(s * s + c * c * peak * (2 - peak))
        value = _transform(M, modes[k], half[:, k], 2 * math.atan2(across, along))
        shares[k] = energy + 2 * (math.log(abs(value)) - height) - math.log(2 * math.pi)
    return shares


@compiled
def _transform(M: int, n: int, half: Floats, frequency: float) -> float:
    """The transform of mode n, up to its phase. Angles are added, so that few sines are needed."""
    block = 1 + int(math.sqrt(half.size))
    turns = np.empty(block, np.complex128)
    for i in range(block):
        turns[i] = complex(math.cos(frequency * i), -math.sin(frequency * i))
    total, lost = half[-1] / 2 if M % 2 else 0.0, 0.0
    for start in range(0, M // 2, block):
        part, angle = 0j, frequency * ((M - 1) / 2 - start)
        for i in range(min(block, M // 2 - start)):
            part += half[start + i] * turns[i]
        part *= complex(math.cos(angle), math.sin(angle))
        total, lost = two_sum(total, lost + (part.imag if n % 2 else part.real))
    return 2 * total
