"""The sweeps as Python calls them: with a check of the memory, and a batch of modes at a time."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from .. import _checks as checks
from .._checks import Floats, Integers
from . import sweeps, threads

Result = TypeVar("Result")

NO_GUESSES = np.empty(0)


class Halves(NamedTuple):
    """Unit eigenvectors of J, with positive first entries. An entry that underflows keeps its sign."""

    half: Floats  # a column for each mode, or no rows if they were not to be stored
    first: Floats  # times 2**exponent, the first entry
    exponent: Integers
    levels: Floats  # E = cos(pi p/N) cos(pi q/N) - eigenvalue. J(q,p) has the same
    slack: Floats  # the sum of v[l] v[l+1] is sign(slack) - slack. Only if the halves were not stored


def check_length(length: int, advice: str = "use a smaller block") -> None:
    """That the sweeps can take sequences of this length."""
    checks.length(length, 100, advice)


def sine_table(N: int, length: int) -> Floats:
    check_length(length)
    return sweeps.sine_table(N, length)


def halves(sines: Floats, N: int, p: int, q: int, modes: Integers, guesses: Floats = NO_GUESSES) -> Halves:
    """Those of J(p,q)."""
    return Halves(*sweeps.halves(sines, sweeps.band(N, p), q / N, q, modes, guesses, True))


def pair(sines: Floats, N: int, p: int, q: int, modes: Integers) -> tuple[Halves, Halves]:
    """u and v. The shorter finds the eigenvalues, which halves the sweeps of the longer."""
    if p < q:
        return pair(sines, N, q, p, modes)[::-1]
    v = halves(sines, N, p, q, modes)
    return v if p == q else halves(sines, N, q, p, modes, v.levels), v


def batches(count: int, length: int = 1, overlap: int = 0) -> list[slice]:
    """Slices that cover `count` modes, each sharing `overlap` with the next.

    A batch has enough modes to fill the SIMD pipeline, or fewer where its stored vectors would pass 64 MB.
    """
    lanes = min(64 if count > 1024 else 32, max(4, 2**24 // length // 4 * 4))
    return [slice(k, k + lanes + overlap) for k in range(0, max(count - overlap, min(count, 1)), lanes)]


def in_batches(function: Callable[[slice], Result], count: int, length: int) -> list[Result]:
    """`function` of each of the `batches`."""
    return list(threads.results(function, batches(count, length), count * length))
