"""Roots of unity whose angles are reduced exactly, in integers."""

import numpy as np

from .._types import Complexes, Floats, Integers

POWERS_OF_MINUS_I = np.array([1, -1j, -1, 1j])
ENTRIES_AT_ONCE = 2**12  # many phases are computed in pieces, which keeps the temporary arrays small


def twiddle(j: int | Integers, k: Integers, M: int) -> Complexes:
    """Return exp(-2 pi i j k / M), broadcast over j and k, which may have 63 bits. M is below 2**52.

    The real and the imaginary part each have a relative error of a few eps.
    """
    j, k = np.asarray(j, np.int64) % M, np.asarray(k, np.int64) % M
    product = j * k
    if M > 2**31:
        # The product has wrapped modulo 2**64. A quotient in floating point is right to within
        # a few units, so the remainder is small, and the wrapped subtraction gives it exactly.
        product -= (j / M * k).astype(np.int64) * M
    # Split off the nearest number of quarter turns, which leaves an angle of at most pi/4.
    quarter_turns, rest = np.divmod(4 * (product % M) + M // 2, M)
    return POWERS_OF_MINUS_I[quarter_turns & 3] * np.exp((rest - M // 2) * (-0.5j * np.pi) / M)


def twiddle_matrix(rows: range, columns: Integers, M: int, scale: float = 1) -> Complexes:
    """Return scale * exp(-2 pi i j l / M), with a row for each j and a column for each l."""
    matrix = np.empty((len(rows), columns.size), np.complex128)
    count = max(1, ENTRIES_AT_ONCE // columns.size)
    for start in range(0, len(rows), count):
        piece = rows[start : start + count]
        j = piece.start + piece.step * indices(0, len(piece))
        matrix[start : start + count] = scale * twiddle(j[:, None], columns, M)
    return matrix


def chirp(length: int, N: int, sign: int) -> Complexes:
    """Return exp(-pi i sign k**2 / N), for k below `length`."""
    entries = np.empty(length, np.complex128)
    for start in range(0, length, ENTRIES_AT_ONCE):
        k = indices(start, min(ENTRIES_AT_ONCE, length - start))
        entries[start : start + k.size] = twiddle(sign * k, k, 2 * N)
    return entries


def sin_pi(j: int, k: Integers, N: int) -> Floats:
    """Return sin(pi j k / N)."""
    return -twiddle(j, k, 2 * N).imag


def cos_pi(j: int, k: Integers, N: int) -> Floats:
    """Return cos(pi j k / N)."""
    return twiddle(j, k, 2 * N).real


def indices(start: int, count: int) -> Integers:
    """Return consecutive integers of 64 bits. NumPy's default may have 32, and their products would wrap."""
    return np.arange(start, start + count, dtype=np.int64)


def doubled_coordinates(length: int) -> Integers:
    """Return twice the distance of each index from the centre: 1 - length, 3 - length, ..., length - 1."""
    return np.arange(1 - length, length, 2, dtype=np.int64)
