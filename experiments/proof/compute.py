"""Enclose every condition number of the map."""

import numpy as np

from experiments.condition_map.symmetry import full_blocks, mirror_images, own_entries, representatives
from experiments.proof import enclosure
from experiments.storage import Data


def compute(N: int, shard: tuple[int, int] = (0, 1)) -> Data:
    """Bounds on log10 cond at [p - 1, q - 1], rounded outwards; NaN outside the shard.

    `direct` is 1 where the block itself was proved, and 0 where an exact symmetry carries the proof over.
    """
    bounds, direct = np.full((N, N, 2), np.nan), np.full((N, N), np.nan)
    for index in full_blocks(N, shard):
        bounds[index], direct[index] = 0, 0
    for p, q in representatives(N, shard):
        largest, smallest = enclosure.log10_extremes(N, p, q)
        for entries, top in ((mirror_images(N, p, q), enclosure.log10_root(N)), (own_entries(p, q), largest)):
            for index in entries:
                bounds[index], direct[index] = enclosure.quotient(top, smallest), index == (p - 1, q - 1)
    return {"N": N, "log10_lower": bounds[..., 0], "log10_upper": bounds[..., 1], "direct": direct}
