"""The annotations that we ship suit a typed program."""

import subprocess
import sys

import numpy as np

from tests.helpers import ROOT
from tests.library import typed_program


def test_mypy_accepts_every_public_call():
    command = [sys.executable, "-m", "mypy", "--no-implicit-reexport", typed_program.__file__]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_those_calls_run():
    typed_program.block(np.int64(12), np.int32(6), np.uint8(4))
    typed_program.many_digits(np.int64(30))
    typed_program.tapers(np.int64(16), with_ratios=True)
