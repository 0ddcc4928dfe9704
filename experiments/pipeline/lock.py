"""One build at a time.

Two builds that wrote the same file could leave the receipt of one with the data of the other.
The lock is the operating system's, so it is freed when its holder ends, however that happens.
"""

import errno
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import TextIO

LOCK = Path("results/build.lock")  # beside what it protects, as two checkouts may link to one results/
# Snakemake's options that describe the build, and start no job. Those that start with --list do so too.
ONLY_LOOKING = {
    *("-l", "--lt", "--lc", "--li", "--lp", "--lu", "--lint", "--print-compilation"),
    *("-S", "--summary", "-D", "--detailed-summary"),
    *("--dag", "--d3dag", "--rulegraph", "--filegraph"),
}


def only_looks(arguments: Iterable[str]) -> bool:
    options = (argument.partition("=")[0] for argument in arguments)
    return any(option in ONLY_LOOKING or option.startswith("--list") for option in options)


@cache  # which keeps the file open, and so the lock held, until this process ends
def hold() -> TextIO:
    """Wait until no other build is running."""
    LOCK.parent.mkdir(exist_ok=True)
    file = LOCK.open("a")
    try:
        _wait_for(file)
    except OSError as error:
        print(
            f"Note: {LOCK} cannot be locked ({error.strerror}), so run one build at a time.", file=sys.stderr
        )
    except KeyboardInterrupt:
        sys.exit("Stopped waiting. Nothing was built.")
    return file


def _wait_for(file: TextIO) -> None:
    if sys.platform == "win32":
        raise OSError(errno.ENOSYS, "Windows has no flock")
    import fcntl

    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        print(f"Another build holds {LOCK.resolve()}. Waiting for it to end.", file=sys.stderr, flush=True)
        fcntl.flock(file, fcntl.LOCK_EX)
