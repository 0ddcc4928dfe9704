"""Snakemake on a copy of the checkout, at a small size, in a folder with spaces in its name."""

import re
import shutil
import subprocess
import sys

import pytest

from experiments import storage

from .helpers import ROOT

TARGETS = ["figures/condition_map.pdf", "results/condition_map.npz"]
SMALL = ["--config", "condition_map={N: 12, threshold: 1e2, shards: 2}"]


def snakemake(folder, *arguments):
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", *arguments], cwd=folder, capture_output=True, text=True
    )
    return done.returncode, done.stdout + done.stderr


def planned(folder, *arguments):
    """How many jobs of each rule a run would start."""
    status, output = snakemake(folder, "--dry-run", *arguments)
    assert status == 0, output
    return {
        rule: int(count) for rule, count in re.findall(r"^(\w+) +(\d+)$", output, re.M) if rule != "total"
    }


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pipeline") / "a clone"
    for name in ("src", "experiments", "figures", "paper", "profiles"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    status, output = snakemake(folder, *TARGETS, *SMALL)
    assert status == 0, output
    return folder


def test_overrides_reach_the_result_and_a_second_run_does_nothing(built):
    data = storage.load(built / "results/condition_map.npz")
    assert (data["N"], data["threshold"], data["digits"].max()) == (12, 100, 70)
    assert planned(built, *TARGETS, *SMALL) == {}


def test_tracked_figures_do_not_stand_in_for_their_data(built):
    for figure in (built / "figures").iterdir():
        figure.touch()
    jobs = planned(built, "figures")
    assert jobs["compute"] + jobs["merge"] - 1 == 9  # the reference map has no figure of its own
    assert jobs["plot"] >= 9


@pytest.mark.parametrize(
    ("edited", "jobs"),
    [
        ("experiments/pipeline/style.py", {"plot": 1}),
        ("experiments/condition_map/symmetry.py", {"shard": 2, "merge": 1, "plot": 1}),
        ("src/fourier_svd/phases.py", {"shard": 2, "merge": 1, "plot": 1}),
        ("experiments/rate/compute.py", {}),
    ],
)
def test_an_edit_reruns_what_depends_on_it(built, edited, jobs):
    path = built / edited
    path.write_text(path.read_text() + "# edited\n")
    try:
        assert planned(built, *TARGETS, *SMALL) == jobs
    finally:
        shutil.copy2(ROOT / edited, path)


def test_a_changed_parameter_reruns_the_map(built):
    assert (
        planned(built, *TARGETS, "--config", "condition_map={N: 12, threshold: 1e3, shards: 2}")["shard"] == 2
    )


def test_a_wrong_setting_stops_the_run_at_the_start(built):
    status, output = snakemake(built, "--config", "separation={p: 5000}")
    assert status != 0
    assert "p = 5000 must be at most N = 2000" in output
    assert "Building DAG" not in output


def test_snakemakes_configfile_is_read_as_people_mean_it(built):
    (built / "mine.yaml").write_text("condition_map:\n  N: 012\n  threshold: 1e2\n  shards: 2\n")
    assert planned(built, *TARGETS, "--configfile", "mine.yaml") == {}
