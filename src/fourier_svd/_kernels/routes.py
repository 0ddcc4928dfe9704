"""Which formula gives which singular value, as in the table at the head of docs/formulas.md."""

import itertools
import math
from collections.abc import Iterable

import numpy as np

from .._checks import Floats, Integers
from . import angle, chain, last_mode, threads
from .batches import NO_GUESSES, batches, check_length, sine_table
from .compiler import EPS
from .threads import Report


def plunge_half_width(p: int, q: int, log_tol: float = math.log(EPS)) -> int:
    """Modes from pq/N after which sigma**2/N is within exp(log_tol) of 1 or of 0.

    This is the asymptotic law ln(n) ln(1/tol) / pi**2 with a margin that the tests confirm.
    """
    return math.ceil(math.log(8 * min(p, q)) * -log_tol / math.pi**2) + 2


def plateau_end(N: int, p: int, q: int) -> int:
    """Every mode below this one has sigma = sqrt(N) to rounding."""
    return max(0, p + q - N, p * q // N - plunge_half_width(p, q))


def reduced(N: int, p: int, q: int) -> tuple[int, int, int]:
    """How many values equal sqrt(N); and the block with q <= p <= N - q that has the others."""
    return (p + q - N, N - min(p, q), N - max(p, q)) if p + q > N else (0, max(p, q), min(p, q))


def is_near(N: int, p: int) -> bool:
    """The rule: whether the angle costs less than a link of the chain, as measured. p is the longer side."""
    return N <= 4 * p + 1000


def in_reach(N: int, p: int) -> bool:
    """Whether the angle may be used at all. It needs 8 N bytes: 1.1 GB, or a multiple of the block's size."""
    return N <= max(2**27, 16 * p)


def _forewarn(N: int, p: int, q: int, angles: int, links: int, floor: float) -> None:
    most, advice = min(2000, 150 + 2 * p * q // N), "ask for a few modes near pq/N"
    if floor == -math.inf:  # otherwise about `most` modes precede underflow
        most, advice = q, advice + ", or for the last; svdvals stops where the values underflow"
    threads.duration(7e-10 * N * min(angles, most) + 4e-9 * p * min(links, most), advice)


def table(
    N: int, p: int, q: int, modes: Integers, floor: float, report: Report | None, levels: Floats, taus: int
) -> Floats:
    """The rows of `angle.values`, for any modes of any unscaled block.

    A value whose ln is below `floor` may come back as 0. The modes' `levels`, if known, save time.
    The third row holds only for the first `taus` modes of the block, which then all take the angle.
    """
    if np.count_nonzero(modes[1:] <= modes[:-1]):
        modes, order = np.unique(modes, return_inverse=True)
        return table(N, p, q, modes, floor, report, NO_GUESSES, taus)[:, order]
    exact, p, q = reduced(N, p, q)
    edge = exact + plateau_end(N, p, q) if q and not taus else exact
    flat = int(modes.searchsorted(edge)) if edge else 0
    found, modes, done = np.zeros((3, modes.size)), modes[flat:] - exact, itertools.count(1)
    if flat:
        found[0, :flat], found[2, :flat] = math.sqrt(N), math.inf

    def run(exponents: Iterable[float], total: int) -> None:
        for exponent in exponents:
            if report:
                report(next(done), total)
            if exponent < min(0, floor / math.log(2) - 1):
                break

    if not modes.size:
        run([0], 1)  # nothing to do but to report that
        return found
    check_length(p)
    if is_near(N, p):
        _forewarn(N, p, q, modes.size, 0, floor)
        levels = NO_GUESSES if exact else levels[flat:]  # those of the reduced block are more accurate
        run(angle.fill(found[:, flat:], N, p, q, modes, levels), len(batches(modes.size)) if report else 0)
        return found

    # The angle restarts the chain where the way there, or to the floor, costs more, as measured.
    gap = 20 * N // (p + q) if in_reach(N, p) else q
    if gap < q and floor > -math.inf and plunge_half_width(p, q, 2 * floor - math.log(N)) < gap:
        gap = q
    marks = np.zeros((2, q), np.int8)
    last = chain.plan(modes, p * q // N, gap, taus - exact, marks)
    alone, visited = marks[0].nonzero()[0], marks[1].nonzero()[0]
    _forewarn(N, p, q, alone.size, visited.size, floor)
    by_mode, starts, sines = np.zeros((3, q)), np.zeros((3, alone.size)), sine_table(N, p)
    total = len(batches(alone.size)) + len(batches(visited.size, p, 1)) + last if report else 0
    if alone.size:
        run(angle.fill(starts, N, p, q, alone, NO_GUESSES), total)
        by_mode[:, alone] = starts
    if visited.size:
        run(chain.fill(by_mode, sines, N, p, q, visited, floor > -math.inf), total)
    if last:
        by_mode[:2, -1] = last_mode.value(sines, N, p, q)
        run([0], total)
    found[:, flat:] = by_mode[:, modes]
    return found
