"""Wall-clock timing."""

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


def in_turns(*works: Callable[[], object], rounds: int = 8) -> list[float]:
    """The shortest time of each. They take turns, so that a drift of the machine's speed meets them all."""
    times = [[timed(work, 0.5)[0] for work in works] for _ in range(rounds)]
    return [min(of_one_work) for of_one_work in zip(*times, strict=True)]
