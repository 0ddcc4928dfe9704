"""Make Snakemake run a job that is due.

Snakemake goes by dates. So a job that is due gets an input that is newer than any other file: the *reminder*.
"""

import os
import time
from pathlib import Path

from experiments import storage

REMINDER = Path(".snakemake/reminder")
PRODUCTS = ("results/**/*", "figures/*", "paper/*.pdf")
LONG_AGO = 10**9  # seconds since 1970


def renew() -> None:
    """Make it the newest file. Call this before Snakemake looks at any dates."""
    storage.write_text(REMINDER, f"{time.time_ns()}\n")  # a new date is not enough: the content is compared
    now = REMINDER.stat().st_mtime_ns  # by the clock of the file system, which on a cluster is not ours
    for pattern in PRODUCTS:
        for path in Path().glob(pattern):
            if path.is_file() and path.stat().st_mtime_ns > now:
                os.utime(path, (LONG_AGO, LONG_AGO))
