"""A second build waits for the first, and nothing else does."""

import errno
import subprocess
import sys

import pytest

from experiments import storage
from experiments.pipeline import lock
from tests.pipeline.checkout import build, copy_checkout, planned

fcntl = pytest.importorskip("fcntl")

DATA = "results/spectra.npz"
HOLDER = "from experiments.pipeline import lock; lock.hold(); print('held', flush=True); input()"


def with_size(N):
    return DATA, "--config", f"spectra={{N: {N}, blocks: [[4, 2]]}}"


def start(folder, *arguments):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.Popen([sys.executable, *arguments], cwd=folder, text=True, **pipes)


def test_a_build_waits_until_the_holder_dies_and_only_then_decides_what_is_due(tmp_path):
    folder = copy_checkout(tmp_path)
    build(folder, *with_size(16))
    with start(folder, "-c", HOLDER) as holder:
        assert holder.stdout.readline() == "held\n"
        assert planned(folder, *with_size(20)) == {"compute": 1}
        for option in ("--list-target-rules", "-l", "--lt", "-S", "--lint"):
            with start(folder, "-m", "snakemake", DATA, option) as looking:
                waits = any("Waiting for it to end" in line for line in looking.stdout)
                looking.kill()
            assert not waits, option
        with start(folder, "-m", "snakemake", *with_size(16)) as second:
            assert any("Waiting for it to end" in line for line in second.stdout)
            storage.save(folder / DATA, {"N": 20})  # as the first build would
            holder.kill()
            assert "spectra: computing" in second.stdout.read()
    assert (second.returncode, storage.load(folder / DATA)["N"]) == (0, 16)


def test_a_build_reads_its_configuration_after_it_has_waited(tmp_path):
    folder = copy_checkout(tmp_path)
    (folder / "mine.yaml").write_text("spectra: {N: 16, blocks: [[4, 2]]}")
    with start(folder, "-c", HOLDER) as holder:
        assert holder.stdout.readline() == "held\n"
        with start(folder, "-m", "snakemake", DATA, "--config", "file=mine.yaml") as second:
            assert any("Waiting for it to end" in line for line in second.stdout)
            (folder / "mine.yaml").write_text("spectra: {N: 20, blocks: [[4, 2]]}")
            holder.kill()
            second.stdout.read()
    assert storage.load(folder / DATA)["N"] == 20


def test_a_build_holds_the_lock_while_its_jobs_run(tmp_path):
    folder = copy_checkout(tmp_path)
    (folder / "experiments/spectra/compute.py").write_text(
        "import fcntl, pytest\n"
        "def compute(**_):\n"
        "    with pytest.raises(BlockingIOError):\n"
        f"        fcntl.flock(open({str(lock.LOCK)!r}), fcntl.LOCK_EX | fcntl.LOCK_NB)\n"
        "    return {}\n"
    )
    assert "spectra: computing" in build(folder, DATA)


def test_a_file_system_without_locks_gets_a_note(tmp_path, monkeypatch, capsys):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(fcntl, "flock", refuse)
    lock.hold.__wrapped__().close()
    assert "cannot be locked (No locks available)" in capsys.readouterr().err
