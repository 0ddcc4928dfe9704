"""Products with a thin block, from two small tables of phases.

Take the block with its long side as rows, and split the row index as j = a B + b, with b < B, as Cooley and
Tukey do. Entry (j, l) is then coarse[a, l] * fine[l, b]. With B near the square root of the long side,
both tables are far smaller than the block, and a product is still one matrix multiplication.
"""

import math
from typing import NamedTuple

import numpy as np

from .._types import Complexes
from .phases import indices, twiddle, twiddle_matrix

SMALL = 2**12  # a coarse table need not have fewer entries than this


class Tables(NamedTuple):
    """They stand for a matrix with `length` rows. If B is 1, `coarse` is that matrix itself."""

    coarse: Complexes  # the rows 0, B, 2B, ...
    fine: Complexes  # column b has the factors that move a row down by b
    length: int

    def times(self, X: Complexes) -> Complexes:
        """Multiply X by the matrix."""
        (short, B), vectors = self.fine.shape, X.shape[1]
        if B == 1:
            return self.coarse @ X
        moved = self.fine[:, :, None] * X[:, None, :]
        product = self.coarse @ moved.reshape(short, B * vectors)
        return product.reshape(len(self.coarse) * B, vectors)[: self.length]

    def transpose_times(self, X: Complexes) -> Complexes:
        """Multiply X by the transpose of the matrix."""
        (short, B), vectors = self.fine.shape, X.shape[1]
        if B == 1:
            return self.coarse.T @ X
        whole, rest = divmod(self.length, B)
        sums = self.coarse[:whole].T @ X[: whole * B].reshape(whole, B * vectors)
        product = (self.fine[:, None, :] @ sums.reshape(short, B, vectors))[:, 0]
        if rest:  # the last stretch of rows is shorter than B
            product += self.coarse[whole, :, None] * (self.fine[:, :rest] @ X[whole * B :])
        return product


def stride(long: int, short: int) -> int:
    """Choose B. The square root of `long` makes the tables smallest, but a product is cheaper with less."""
    keeps_the_work_space_small = long // (2 * short)  # a product needs short * B numbers for each vector
    makes_the_table_small = math.ceil(long * short / SMALL)
    return max(1, min(math.isqrt(long), keeps_the_work_space_small, makes_the_table_small))


def entries(long: int, short: int) -> int:
    """Count those of both tables, roughly."""
    B = stride(long, short)
    return short * (long // B + B)


def of_block(N: int, rows: range, columns: range, sign: int, scale: float) -> Tables:
    """Make the tables of scale * exp(-2 pi i sign j l / N), for j in `rows` and l in `columns`."""
    B = stride(len(rows), len(columns))
    return Tables(
        coarse=twiddle_matrix(rows[::B], sign * indices(columns.start, len(columns)), N, scale),
        fine=twiddle_matrix(columns, sign * indices(0, B), N),
        length=len(rows),
    )


def column(N: int, rows: range, l: int, sign: int, scale: float) -> Complexes:
    """Compute one column of such a block, with a multiplication for each entry in place of an exponential."""
    B = math.isqrt(len(rows))
    coarse = scale * twiddle(sign * l, rows.start + B * indices(0, len(rows[::B])), N)
    fine = twiddle(sign * l, indices(0, B), N)
    return np.outer(coarse, fine).ravel()[: len(rows)]
