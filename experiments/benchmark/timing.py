"""Wall-clock timing, for the benchmark and the claims about cost."""

import time
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def timed(work: Callable[[], Result], budget: float = 1.0) -> tuple[float, Result]:
    """The shortest time of as many runs as start within `budget` seconds, and the last result."""
    times: list[float] = []
    while True:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
        if sum(times) >= budget:
            return min(times), result
        del result  # or the next run would hold two
