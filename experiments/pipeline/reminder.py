"""Make Snakemake run a job that is due.

Snakemake goes by dates. So a job that is due gets an input that is newer than its outputs: the *reminder*.
A command that only looks, such as a dry run, must change no date. It has a reminder of its own, far ahead.
"""

import os
import tempfile
import time
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import IO

from experiments import storage

REMINDER = Path(".snakemake/reminder")
LONG_AGO = 10**9  # seconds since 1970
A_CENTURY = 100 * 365 * 86400


def renew() -> None:
    """Give it the present date. Call this before Snakemake looks at any dates."""
    storage.write_text(REMINDER, f"{time.time_ns()}\n")  # a new date is not enough: the content is compared


def set_back(outputs: Iterable[str], is_due: bool) -> None:
    """Make sure that the outputs of a job that is due are older than the reminder.

    Those of any other job are only kept out of the future. Snakemake would otherwise fail a job that reads
    them, because it wrote something older than its input.
    """
    now = REMINDER.stat().st_mtime  # by the clock of the file system, which on a cluster is not ours
    for path in filter(os.path.lexists, outputs):
        date = os.lstat(path).st_mtime  # of a link, Snakemake too takes its own date
        if date > now or (is_due and date == now):
            os.utime(path, (LONG_AGO, LONG_AGO), follow_symlinks=not os.path.islink(path))


@cache  # which keeps the file until this process ends
def far_ahead() -> IO[bytes]:
    """Make the reminder for a command that only looks. It lies outside the checkout, with its odd date."""
    file = tempfile.NamedTemporaryFile(prefix="reminder_")  # noqa: SIM115
    os.utime(file.name, (time.time() + A_CENTURY,) * 2)
    return file
