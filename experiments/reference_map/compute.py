"""The condition map with every smallest value from mpmath: a quarter of the blocks, and their mirror images.

The preprint's procedure leaves the entries below its threshold in double precision, with an
error of eps times the condition number. That is too rough to judge another method by.
"""

import mpmath
import numpy as np

import fourier_svd as fs
from experiments.condition_map.compute import DOUBLE_DIGITS
from experiments.condition_map.symmetry import full_blocks, images, representatives
from experiments.storage import Data


def compute(condition_map: Data, shard: tuple[int, int] = (0, 1)) -> Data:
    N = condition_map["N"]
    log10_cond = np.full((N, N), np.nan)
    for index in full_blocks(N, shard):
        log10_cond[index] = 0
    for p, q in representatives(N, shard):
        entries = {index: condition_map["log10_cond"][index] for index in images(N, p, q, 0, 0)}
        if any(condition_map["digits"][index] == DOUBLE_DIGITS for index in entries):
            extremes = fs.mp.svdvals(fs.FourierBlock(N, p, q), DOUBLE_DIGITS, [0, -1])
            entries = images(N, p, q, *(float(mpmath.log10(sigma)) for sigma in extremes))
        for index, value in entries.items():
            log10_cond[index] = value
    return {"N": N, "log10_cond": log10_cond}
