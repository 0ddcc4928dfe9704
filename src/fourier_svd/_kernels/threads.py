"""Independent tasks on a thread pool, and reports of their progress.

The pool lives for one call. Unlike Numba's own threading layers, that is safe both after a fork
and with several callers at once.
"""

import os
import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from .. import _checks as checks
from .. import _notices as notices

Task = TypeVar("Task")
Result = TypeVar("Result")
Report = Callable[[int, int], object]

WORTH_A_POOL = 200_000  # entries of vectors: about a millisecond of work


def count() -> int:
    """The cores that this process may use, capped by OMP_NUM_THREADS and NUMBA_NUM_THREADS."""
    limits = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    for name in ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS"):
        text = os.environ.get(name, "").split(",")[0].strip()  # OpenMP allows a list, outermost first
        if text.isdigit() and int(text) > 0:
            limits.append(int(text))
    return min(limits)


def duration(seconds: float, advice: str) -> None:
    """`notices.duration` for work that the pool shares."""
    if seconds > notices.LONG:
        notices.duration(seconds / count(), advice)


def results(
    function: Callable[[Task], Result], tasks: Sequence[Task], work: int
) -> Generator[Result, None, None]:
    """`map`, in order, on threads if the `work` (in entries of vectors) repays starting them."""
    if work < WORTH_A_POOL or len(tasks) < 2 or count() == 1:
        yield from map(function, tasks)
    else:
        with ThreadPoolExecutor(count()) as pool:
            yield from pool.map(function, tasks)


def reporter(name: str, progress: bool | Report) -> Report | None:
    """The function of (done, total) that the argument `progress` of the call `name` stands for."""

    def report(done: int, total: int) -> None:
        print(f"\r{name}: {done}/{total}", end="\n" if done == total else "", file=sys.stderr, flush=True)

    if callable(progress):
        return progress
    return report if checks.flag("progress", progress) else None
