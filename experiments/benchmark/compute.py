"""Run the whole benchmark, side by side in one process and with the same threads."""

import itertools
import sys

import scipy.fft

import fourier_svd as fs
from experiments import demmel
from experiments.benchmark import all_values, contests, processes, scaling, stages
from experiments.pipeline import environment
from experiments.storage import Data
from fourier_svd._machinery import threads


def _compile() -> None:
    """Call every kernel once, before any timing."""
    A = fs.FourierBlock(64, 32, 16)
    fs.svd(A)
    fs.log10_cond(A)
    fs.pdpss(8, 4, 4)
    fs.log10_cond_map(8)
    fs.dpss(8, 1, return_ratios=True)
    demmel.svd(64, 32, 16)


def compute() -> Data:
    record: Data = {"made_with": environment.describe() | {"threads": threads.count()}, "rows": []}
    _compile()
    with scipy.fft.set_workers(threads.count()):
        print("benchmark: time and accuracy against size", file=sys.stderr)
        record |= {"svd": scaling.svd_series(), "solvers": scaling.solver_series()}
        record["all_values"] = list(all_values.rows())
        record["stages"] = stages.times()
        for row in itertools.chain(
            contests.whole_svd(),
            contests.values(),
            contests.tapers(),
            contests.condition_numbers(),
            contests.solvers(record["solvers"]),
            processes.memory_and_first_calls(),
        ):
            print(f"benchmark: {row['work']}", file=sys.stderr)
            record["rows"].append(row)
    return record | {"exponents": scaling.exponents()}
