"""A quarter of the blocks determines the whole map."""

import math
from collections.abc import Iterator

Entry = tuple[int, int]


def representatives(N: int, shard: tuple[int, int]) -> Iterator[Entry]:
    """This shard's share of the blocks with q <= p and p + q <= N."""
    index, count = shard
    for q in range(1 + index, N // 2 + 1, count):
        for p in range(q, N - q + 1):
            yield p, q


def own_entries(p: int, q: int) -> list[Entry]:
    """The indices of a block and of its transpose, which has the same values."""
    return [(q - 1, p - 1), (p - 1, q - 1)]


def mirror_images(N: int, p: int, q: int) -> list[Entry]:
    """Those of the block (N-q, N-p). If p + q < N it has the same values too, after some equal to sqrt(N)."""
    return own_entries(N - q, N - p) if p + q < N else []


def images(N: int, p: int, q: int, largest: float, smallest: float) -> dict[Entry, float]:
    """log10 cond at each index of the map that follows from log10 of a block's extreme values."""
    mirrored = dict.fromkeys(mirror_images(N, p, q), math.log10(N) / 2 - smallest)
    return mirrored | dict.fromkeys(own_entries(p, q), largest - smallest)


def full_blocks(N: int, shard: tuple[int, int]) -> list[Entry]:
    """The indices with p = N or q = N, where the condition number is 1. The first shard owns them."""
    return [index for k in range(N) for index in ((k, N - 1), (N - 1, k))] if shard[0] == 0 else []
