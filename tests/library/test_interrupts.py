"""An interrupt or an error ends a call after little more work, and leaves no thread behind.

No clock is read. The tests count the work that is begun, and check how much one batch may hold.
"""

import _thread
import signal
import sys

import numpy as np
import pytest

import fourier_svd as fs
from fourier_svd import FourierBlock as Block
from fourier_svd._machinery import threads
from fourier_svd._math import condition_map, regions, tapers, tridiagonal, two_by_two
from tests.helpers import run_python

THREADS = 2
WITH_PROGRESS = {
    "log10_svdvals": lambda report: fs.log10_svdvals(Block(10**5, 50_000, 50_000), progress=report),
    "by the chain": lambda report: fs.log10_svdvals(Block(10**12, 20_000, 20_000), progress=report),
    "log10_shares": lambda report: fs.log10_shares(Block(10**5, 50_000, 50_000), progress=report),
    "log10_cond_map": lambda report: fs.log10_cond_map(2000, report),
    "log10_concentration": lambda report: fs.log10_concentration(10_000, 4, progress=report),
}
OTHERS = {
    "svdvals": lambda _: fs.svdvals(Block(10**7, 5 * 10**6, 5 * 10**6)),
    "svd": lambda _: fs.svd(Block(20_000, 10_000, 10_000)),
    "pdpss": lambda _: fs.pdpss(20_000, 10_000, 10_000),
    "dpss": lambda _: fs.dpss(10_000, 4, 10_000, return_ratios=True),
}


@pytest.fixture(autouse=True)
def two_threads(monkeypatch):
    monkeypatch.setattr(threads, "count", lambda: THREADS)


@pytest.fixture(autouse=True)
def ctrl_c_is_heard():
    """A shell starts a background job with Ctrl-C ignored. The tests need it as it is in a terminal."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def batches_begun(monkeypatch, call, at_the_third=lambda: None, report=lambda *_: None):
    """Run a call that must be stopped, and count the eigenproblems that it poses."""
    begun, at_work = [], set()
    pose, run = tridiagonal.of_well, threads.run

    def count_and_pose(*arguments):
        begun.append(1)
        if len(begun) == 3:
            at_the_third()
        return pose(*arguments)

    def run_watched(function, *arguments, **options):
        def watched(task):
            at_work.add(_thread.get_ident())
            try:
                return function(task)
            finally:
                at_work.discard(_thread.get_ident())

        return run(watched, *arguments, **options)

    monkeypatch.setattr(tridiagonal, "of_well", count_and_pose)
    monkeypatch.setattr(threads, "run", run_watched)
    with pytest.raises((KeyboardInterrupt, ZeroDivisionError)):
        call(report)
    assert at_work <= {_thread.get_ident()}
    return len(begun)


FEW = 72  # a batch poses up to four problems. The whole calls pose 130 or more


@pytest.mark.parametrize("name", WITH_PROGRESS | OTHERS)
def test_ctrl_c_ends_a_call(monkeypatch, name):
    assert batches_begun(monkeypatch, (WITH_PROGRESS | OTHERS)[name], _thread.interrupt_main) <= FEW


@pytest.mark.parametrize("name", WITH_PROGRESS | OTHERS)
def test_an_error_in_a_batch_ends_a_call(monkeypatch, name):
    assert batches_begun(monkeypatch, (WITH_PROGRESS | OTHERS)[name], lambda: 1 / 0) <= FEW


@pytest.mark.parametrize("name", WITH_PROGRESS)
def test_an_error_from_the_progress_ends_a_call(monkeypatch, name):
    assert batches_begun(monkeypatch, WITH_PROGRESS[name], report=lambda *_: 1 / 0) <= FEW


def test_a_batch_of_long_modes_holds_no_more_than_take_the_time_of_one():
    assert len(tapers.Family(10**6, 4).batches_for_odds(16)) == 16
    long_ring = regions.reduce(10**9, 4 * 10**8, 4 * 10**8)
    assert len(two_by_two.batches_of(long_ring, np.arange(64))) == 16
    N = 2**18
    of_the_map = condition_map.Blocks(N, range(1, 3)).batches()
    assert max(batch.stop - batch.start for batch in of_the_map) * N <= 2**30


AT_EVERY_MOMENT = """
import faulthandler, itertools, signal, sys
import fourier_svd as fs
from fourier_svd._machinery import threads

faulthandler.dump_traceback_later(120, exit=True)
threads.count = lambda: 3
expected = {call}

# Send Ctrl-C as the first built-in returns, then as the second does, and so on. Some of them take a lock.
kept = []  # as a prompt keeps the last traceback
for moment in itertools.count():
    returns, sent = itertools.count(), []
    def interrupt(frame, event, _):
        if event == "c_return" and next(returns) == moment:
            sent.append(True)
            signal.raise_signal(signal.SIGINT)
    try:
        sys.setprofile(interrupt)
        found = {call}
        sys.setprofile(None)
    except KeyboardInterrupt as error:
        kept.append(error)
    else:
        assert not sent and found == expected
        break
print(moment)
"""


WITH_IS_UNSAFE = pytest.mark.skipif(
    sys.version_info[:2] in [(3, 14), (3, 15)],
    reason="there, a signal can leave the lock of any `with` statement held",
)


@pytest.mark.parametrize(
    "call",
    [
        "threads.run(abs, range(20), threads.WORTH_A_THREAD)",
        pytest.param("fs.mp.pdpss(2, 1, 1, dps=5)", marks=WITH_IS_UNSAFE),
    ],
)
def test_ctrl_c_at_any_moment_leaves_no_lock_held(call):
    assert int(run_python(AT_EVERY_MOMENT.format(call=call))) > 30
