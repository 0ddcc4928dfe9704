"""The rows of the benchmark's table: ours beside a peer or a limit, each answer checked."""

import json
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import mpmath
import numpy as np
import scipy.linalg
import scipy.signal

import fourier_svd as fs
from experiments import storage
from experiments.benchmark import peers
from experiments.benchmark.timing import timed
from experiments.claims.yardsticks import fourier_mp
from experiments.condition_map.compute import DOUBLE_DIGITS
from experiments.condition_map.compute import compute as escalated_map
from experiments.storage import Data
from experiments.theory import square_rate
from fourier_svd import threads

PROBE = """
import json, pathlib, time
def peak():  # in MB; ru_maxrss would include the parent's
    return int(pathlib.Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
start = time.perf_counter()
import fourier_svd as fs, numpy as np
imports = peak()
{code}
print(json.dumps(dict(seconds=time.perf_counter() - start, peak=peak(), imports=imports)))
"""


def checked(work: str, error: float, allowed: float = 1e-10) -> None:
    if not error < allowed:
        raise ArithmeticError(f"{work}: the answer is off by {error:.1e}")


def race(
    key: str, work: str, ours: float, peer: str, theirs: float, error: float, goal: float | None = None
) -> Data:
    """A row whose result is how many times faster we are. `error` checks our answer."""
    checked(work, error)
    ratio = theirs / ours
    row = {
        "key": key,
        "work": work,
        "ours": ours,
        "unit": "s",
        "peer": peer,
        "theirs": theirs,
        "error": error,
    }
    return row | {"ratio": ratio, "goal": goal, "met": goal is None or ratio >= goal}


def budget(key: str, work: str, ours: float, unit: str, goal: float) -> Data:
    """A row whose result must stay under its goal."""
    return {"key": key, "work": work, "ours": ours, "unit": unit, "goal": goal, "met": ours < goal}


def probe(code: str, **environment: str) -> Data:
    """Time, from before the import, and peak memory of some code in a new process. Linux only."""
    command = [sys.executable, "-c", PROBE.format(code=code)]
    return json.loads(
        subprocess.run(command, env=os.environ | environment, stdout=subprocess.PIPE, check=True).stdout
    )


def whole_svd() -> Iterator[Data]:
    plans: list[tuple[str, tuple[int, int, int], dict[str, float | None]]] = [
        ("small", (128, 64, 32), {"dense": 1}),
        ("odd", (3001, 1501, 777), {"dense": None, "textbook": None}),
        ("wide", (5000, 1200, 3001), {"dense": None, "textbook": None}),
        ("medium", (4096, 2048, 2048), {"dense": 60}),
        ("large", (8192, 4096, 4096), {"textbook": 10, "limit": 1 / 4}),
    ]
    names = {"dense": "`numpy.linalg.svd`", "textbook": "`textbook.svd`", "limit": "writing U and Vh once"}
    for key, block, goals in plans:
        A = fs.FourierBlock(*block)
        ours, factors = timed(partial(fs.svd, A), 2)
        error = peers.factor_error(A, factors)
        for peer, goal in goals.items():
            if peer == "limit":
                theirs = timed(partial(peers.write_once, A.p, A.q), 2)[0]
            else:
                theirs, factors = timed(peers.svd_route(peer, A), 2)
                error = max(error, peers.factor_error(A, factors))
            yield race(key + peer.title(), f"whole SVD, {block}", ours, names[peer], theirs, error, goal)


def values_and_sequences() -> Iterator[Data]:
    A = fs.FourierBlock(4096, 2048, 2048)
    (ours, s), (theirs, dense) = (
        timed(partial(fs.svdvals, A)),
        timed(partial(scipy.linalg.svdvals, A.toarray())),
    )
    error = float(abs(s - dense).max() / s[0])
    yield race("values", "all values, (4096, 2048, 2048)", ours, "`scipy.linalg.svdvals`", theirs, error)

    ours, V = timed(lambda: fs.pdpss(10**15, 8 * 10**9, 10**6, range(8)))
    theirs, windows = timed(lambda: scipy.signal.windows.dpss(10**6, 4, 8))
    # SciPy's assembled matrix costs it digits at this length, so the check is on the angle's square.
    error = float(abs(1 - np.einsum("lk,kl->k", V, windows)).max())
    yield race(
        "sequences", "8 sequences of length 10^6", ours, "`scipy.signal.windows.dpss`", theirs, error, 2
    )


def condition_numbers() -> Iterator[Data]:
    ours, kappa = timed(lambda: fs.mp.cond(fs.FourierBlock(128, 64, 64), 70))
    with mpmath.workdps(70):
        dense = fourier_mp(128, 64, 64)
        theirs, s = timed(lambda: mpmath.svd_c(dense, compute_uv=False))
        error = float(abs(s[0] / s[63] / kappa - 1))
    yield race("mp", "`mp.cond`, (128, 64, 64), 70 digits", ours, "`mpmath.svd_c`", theirs, error, 100)

    count = threads.count()
    with ProcessPoolExecutor(count) as pool:
        shard = partial(escalated_map, 256, 1e13, 70, 12)
        theirs, slow = timed(lambda: storage.merge(pool.map(shard, [(k, count) for k in range(count)])))
    ours, fast = timed(lambda: fs.log10_cond_map(256))
    error = float(abs(fast - slow["log10_cond"])[slow["digits"] > DOUBLE_DIGITS].max() * math.log(10))
    yield race("map", "condition map, N = 256", ours, "the preprint's procedure", theirs, error, 30)

    seconds, large = timed(lambda: fs.log10_cond_map(1024))
    exact = float(mpmath.log10(fs.mp.cond(fs.FourierBlock(1024, 600, 500), 17)))
    checked("the map at N = 1024", abs(large[599, 499] - exact) * math.log(10))
    yield budget("largeMap", "condition map, N = 1024", seconds, "s", 120)

    # Nothing else reaches this size, so the check is that ln(cond) is within ln N of its asymptote.
    N = 2 * 10**6
    seconds, digits = timed(lambda: fs.log10_cond(fs.FourierBlock(N, N // 2, N // 2)))
    checked("log10_cond", abs(digits * math.log(10) - N * square_rate(0.5)), math.log(N))
    yield budget("cond", "`log10_cond`, (2000000, 1000000, 1000000)", seconds, "s", 5)


def solvers(series: dict[str, list[Data]]) -> Iterator[Data]:
    for peer, name in (
        ("dense", "`numpy.linalg.lstsq`"),
        ("lsqr", f"`lsqr`, up to {peers.LSQR_STEPS} steps"),
    ):
        last = series[peer][-1]
        (same,) = (point for point in series["ours"] if point["n"] == last["n"])
        name += f" (residual {last['residual']:.0e})"
        work = f"`lstsq`, {same['n']} terms"
        yield race(f"solve{peer.title()}", work, same["seconds"], name, last["seconds"], same["residual"])

    G, direct, x = fs.HadamardProduct(65536), fs.FourierBlock(65537, 65536, 65536), np.ones(65536)
    (ours, y), (theirs, exact) = timed(lambda: G @ x), timed(lambda: direct @ x)
    error = float(np.linalg.norm(y - exact) / np.linalg.norm(exact))
    yield race(
        "hadamard", f"`HadamardProduct(65536) @ x`, rank {G.rank}", ours, "`FourierBlock @ x`", theirs, error
    )


def new_processes() -> Iterator[Data]:
    used = probe("fs.svd(fs.FourierBlock(8192, 4096, 4096))")
    yield budget(
        "svdMemory",
        "whole SVD, (8192, 4096, 4096): peak memory",
        used["peak"],
        "MB",
        1.5 * 32 * 4096**2 / 1e6,
    )
    used = probe("assert abs(sum(fs.svdvals(fs.FourierBlock(40000, 20000, 20000)) ** 2) / 4e8 - 1) < 1e-12")
    work = "all values, (40000, 20000, 20000): memory beyond the imports"
    yield budget("valuesMemory", work, used["peak"] - used["imports"], "MB", 100)
    used = probe(
        "A, t = fs.FourierBlock(2**20, 2**19, 2**18, col=-(2**17)), np.linspace(-1, 1, 2**19)\n"
        "b = np.exp(t) * np.cos(900 * t**2)\n"
        "assert np.linalg.norm(A @ fs.lstsq(A, b) - b) < 1e-11 * np.linalg.norm(b)"
    )
    yield budget("fit", "`lstsq`, (2^20, 2^19, 2^18), to 1e-11, with the import", used["seconds"], "s", 30)
    yield budget("fitMemory", "the same: peak memory", used["peak"], "MB", 2000)
    with tempfile.TemporaryDirectory() as cache:
        for key, state, goal in (("cold", "empty", 15), ("warm", "filled", 1.5)):
            used = probe("fs.svd(fs.FourierBlock(128, 64, 32))", NUMBA_CACHE_DIR=cache)
            yield budget(key, f"import and first `svd`, cache {state}", used["seconds"], "s", goal)
