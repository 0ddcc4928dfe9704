"""./reproduce runs in its own environment, whatever the settings of git, the shell, Python and pip are."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.helpers import ROOT


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_a_clone_has_the_same_bytes_even_if_git_is_told_to_convert_line_endings(tmp_path):
    names = [".gitattributes", "reproduce", "requirements.lock", "figures/spectra.pdf", "figures/spectra.png"]
    (tmp_path / "origin/figures").mkdir(parents=True)
    for name in names:
        shutil.copy(ROOT / name, tmp_path / "origin" / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "core.autocrlf=true"]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "first"], ["clone", ".", "../clone"]):
        subprocess.run([*git, *arguments], cwd=tmp_path / "origin", check=True, capture_output=True)
    for name in names:
        assert (tmp_path / "clone" / name).read_bytes() == (ROOT / name).read_bytes()


# A project that needs no index. Its one requirement is a wheel beside it, and it has a backend of its own.
PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
BACKEND = """
import os, shutil
def build_editable(folder, *_, **__):
    return os.path.basename(shutil.copy("wheels/project-1-py3-none-any.whl", folder))
"""
SNAKEMAKE = """
import os, subprocess, sys, immutables
print(sys.prefix, immutables.__file__, os.environ.get("USER"))
if sys.argv[1:]:  # a command, which is run as a job would be
    sys.exit(subprocess.call(sys.argv[1:]))
"""


def write_wheel(folder, name, code=""):
    info = f"{name}-1.dist-info"
    with zipfile.ZipFile(folder / f"{name}-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr(f"{name}.py", code)
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr(f"{info}/RECORD", "")


def write_program(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def reproduce(checkout, *arguments, **environment):
    """Run the script from the folder above, with only the wheels of the checkout."""
    offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(checkout / "wheels"), "PIP_COMPILE": "0"}
    settings = os.environ | offline | {"PYTHON": "", "UNPINNED": ""} | environment
    command = [f"{checkout.name}/reproduce", *arguments]
    return subprocess.run(command, cwd=checkout.parent, env=settings, capture_output=True, text=True)


def assert_own_environment(checkout, done):
    assert done.returncode == 0, done.stderr
    prefix, package, _ = done.stdout.split()
    assert prefix == str(checkout / ".venv")
    assert package.startswith(prefix)


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """It is set up under every habit that could send a package elsewhere."""
    top = tmp_path_factory.mktemp("script")
    checkout = top / "checkout"
    for folder in (checkout / "wheels", top / "elsewhere/checkout"):
        folder.mkdir(parents=True)
    shutil.copy(ROOT / "reproduce", checkout)
    (checkout / "requirements.lock").write_text("immutables==1\nsnakemake==1\n")
    (checkout / "pyproject.toml").write_text(PYPROJECT)
    (checkout / "backend.py").write_text(BACKEND)
    for name, code in {"project": "", "immutables": "", "snakemake": SNAKEMAKE}.items():
        write_wheel(checkout / "wheels", name, code)
    shutil.unpack_archive(checkout / "wheels/immutables-1-py3-none-any.whl", top / "modules", "zip")

    habits = {"PIP_USER": "1", "PIP_TARGET": str(top / "target"), "CDPATH": str(top / "elsewhere")}
    done = reproduce(checkout, PYTHON=sys.executable, PYTHONPATH=str(top / "modules"), **habits)
    assert_own_environment(checkout, done)
    assert not (top / "target").exists()
    return checkout


def test_a_healthy_environment_stays_whichever_python_comes_first_and_a_user_needs_no_name(
    checkout, tmp_path
):
    for name in ("python", "python3", "id"):
        write_program(tmp_path / name, "exit 1")
    path = f"{tmp_path}{os.pathsep}{os.environ['PATH']}"
    for python in ("", sys.executable):
        done = reproduce(checkout, PYTHON=python, PATH=path, USER="")
        assert_own_environment(checkout, done)
        assert (done.stderr, done.stdout.split()[-1]) == ("", str(os.getuid()))


def test_jupyter_needs_no_writable_home(checkout, monkeypatch):
    """Permissions do not bind root, but even root can make no folder in /proc."""
    for name in [name for name in os.environ if name.startswith(("XDG_", "JUPYTER_", "IPYTHON"))]:
        monkeypatch.delenv(name)
    program = "from nbformat.sign import NotebookNotary; NotebookNotary()"  # as jupytext does
    done = reproduce(checkout, sys.executable, "-c", program, HOME="/proc/no-such-home")
    assert done.returncode == 0, done.stderr


def test_a_wrong_python_is_named_and_costs_nothing(checkout):
    done = reproduce(checkout, PYTHON="no-such-python")
    assert (done.returncode, "no-such-python does not run" in done.stderr) == (1, True)
    assert reproduce(checkout).stderr == ""


def test_a_package_that_is_lost_is_installed_again(checkout):
    for path in checkout.glob(".venv/lib/*/site-packages/immutables*"):
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    done = reproduce(checkout)
    assert_own_environment(checkout, done)
    assert ".venv has lost packages, such as immutables" in done.stderr


@pytest.mark.parametrize(("status", "words"), [(0, "made from another Python"), (1, "does not run")])
def test_an_environment_with_another_python_or_with_none_is_made_anew(tmp_path, status, words):
    """The new interpreter only shows what it is asked to do, as a real set-up would take seconds."""
    shutil.copy(ROOT / "reproduce", tmp_path)
    (tmp_path / ".venv").mkdir()
    write_program(tmp_path / ".venv/bin/python", f"echo old; exit {status}")
    new = write_program(tmp_path / "other/python3", 'test "$1" = -c && echo new || { echo "$@"; exit 7; }')
    done = reproduce(tmp_path, PYTHON=str(new))
    assert (done.returncode, done.stdout, words in done.stderr) == (7, "-m venv --clear .venv\n", True)
