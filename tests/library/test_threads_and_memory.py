"""Faults of the kinds that neighbouring libraries have shipped."""

import _thread
import hashlib
import multiprocessing
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import pytest

import fourier_svd as fs
from fourier_svd._machinery import threads
from tests.helpers import run_python


@pytest.mark.parametrize(
    ("call", "entries"),
    [
        (lambda: fs.pdpss(10**12, 10**7, 10**6, [0, 1, 500_000]), 12 * 10**6),
        (lambda: fs.svd(fs.FourierBlock(10**6, 200_000, 200_000), modes=range(40_000, 40_004)), 50 * 200_000),
        (lambda: fs.dpss(10**6, 4, 3, return_ratios=True), 10 * 10**6),
        (lambda: fs.log10_concentration(5000, 4, range(0, 5000, 20)), 100 * 5000),
        (lambda: fs.svdvals(fs.FourierBlock(10_000, 5000, 5000)), 100 * 5000),
        (lambda: fs.log10_shares(fs.FourierBlock(10**7, 10**4, 10**4), [0, 1]), 11 * 10**6),
    ],
)
def test_memory_is_linear_in_the_length(call, entries):
    fs.svd(fs.FourierBlock(64, 32, 16))  # compile first
    fs.dpss(8, 1, return_ratios=True), fs.log10_concentration(8, 1), fs.svd(fs.FourierBlock(10**6, 9, 9))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OMP_NUM_THREADS", "2")
        tracemalloc.start()
        call()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak <= 8 * entries


def fingerprint(seed=0):
    A = fs.FourierBlock(3500 + seed, 1700, 1600)
    small = fs.FourierBlock(60 + seed, 30, 30)
    arrays = b"".join(array.tobytes() for array in fs.svd(A))
    return hashlib.sha256(arrays).hexdigest(), fs.log10_cond(A), fs.mp.cond(small, 20 + 40 * seed)._mpf_


def test_the_thread_count_is_respected_and_changes_no_bit(monkeypatch):
    expected = fingerprint()
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert threads.count() == 1
    assert fingerprint() == expected
    monkeypatch.setattr(threads, "count", lambda: 5)
    assert fingerprint() == expected


def test_where_no_thread_can_start_the_caller_does_the_work(monkeypatch):
    expected, attempts = fingerprint(), []

    def refuse(*_):
        attempts.append(1)
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threads, "count", lambda: 2)
    monkeypatch.setattr(_thread, "start_new_thread", refuse)
    assert fingerprint() == expected
    assert attempts


NEVER_ITS_TURN = """
import _thread, faulthandler
from fourier_svd._machinery import threads

faulthandler.dump_traceback_later(60, exit=True)
threads.count = lambda: 3
helpers = []
_thread.start_new_thread = lambda helper, arguments: helpers.append(helper)
done = []
threads.run(done.append, range(5), threads.WORTH_A_THREAD)
for helper in helpers:
    helper()
print(len(helpers), *done)
"""


def test_the_caller_does_not_wait_for_a_helper_that_runs_only_after_it_as_under_gevent():
    assert run_python(NEVER_ITS_TURN) == "2 0 1 2 3 4\n"


def test_helpers_work_beside_the_caller(monkeypatch):
    monkeypatch.setattr(threads, "count", lambda: 3)
    all_three = threading.Barrier(3, timeout=120)
    assert sorted(threads.run(lambda _: all_three.wait(), range(3), threads.WORTH_A_THREAD)) == [0, 1, 2]


AFTER_THE_MAIN_THREAD = """
import atexit, threading
import fourier_svd as fs

def call():
    print(*(fs.log10_cond_map(N).max() for N in (64, 300)))

call()
atexit.register(call)
threading.Thread(target=lambda: (threading.main_thread().join(), call())).start()
"""


def test_calls_in_a_thread_that_outlives_the_main_one_and_at_exit():
    first, *later = run_python(AFTER_THE_MAIN_THREAD).splitlines()
    assert later == [first, first]


IN_A_FINALISER = """
import faulthandler, functools, sys
import fourier_svd as fs
from fourier_svd._machinery import threads

class Late:
    def __del__(self):
        print(sys.is_finalizing(), fs.log10_cond_map(300).max(), flush=True)

faulthandler.dump_traceback_later(120, exit=True)
# A lambda would keep our globals alive, and so put off the finaliser until Python has emptied the modules.
threads.count = functools.partial(int, 3)
Late()
kept = Late()
"""


def test_a_call_in_a_finaliser_while_the_interpreter_shuts_down():
    first, last = run_python(IN_A_FINALISER).splitlines()
    assert last == first.replace("False", "True")


def test_calls_from_several_threads_at_once():
    seeds = list(range(6))
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(fingerprint, seeds * 2)) == [fingerprint(seed) for seed in seeds] * 2


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_calls_after_a_fork_while_another_thread_computes():
    expected, stop = [fingerprint(0), fingerprint(1)], threading.Event()

    def keep_busy():
        while not stop.wait(0.001):
            fs.mp.cond(fs.FourierBlock(64, 32, 32))

    busy = threading.Thread(target=keep_busy)
    busy.start()
    try:
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert pool.map_async(fingerprint, [0, 1]).get(timeout=300) == expected
    finally:
        stop.set()
        busy.join()
