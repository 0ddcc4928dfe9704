"""Sync each notebook with its .py file, and lose no text.

Jupytext copies the newer half of a pair over the older. Merely running a stale notebook makes it the newer
one. So wherever cells are replaced, a copy of the replaced half is kept.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import jupytext

DEFAULT_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def cells(path: Path) -> list[tuple]:
    """Read what a person writes in a notebook, which leaves out the outputs."""
    return _written(jupytext.read(path, fmt=_format(path)))


def sync(script: Path) -> None:
    """Make the half that is missing, or bring the older half up to date. jupytext.toml says how they pair."""
    twin = script.with_suffix(".ipynb")
    if not twin.exists():
        notebook = jupytext.read(script, fmt=_format(script))
        notebook.metadata.setdefault("kernelspec", DEFAULT_KERNEL)
        jupytext.write(notebook, twin)
    elif not script.exists():
        _jupytext_sync(twin)
        if not script.exists():
            print(f"Note: {twin} gets no .py file, as its own metadata for jupytext say otherwise.")
            return
        print(f"Note: {twin} now has its other half, {script}. That is the one to add to git.")
        print("      If you had renamed or deleted this notebook, delete both of these files.")
    else:
        _update_the_older(script, twin)
    if cells(script) not in (cells(twin), _cells_as_a_script(twin)):
        raise ValueError("their cells still differ. Move the one that is out of date away, and build again.")


def _format(half: Path) -> str:
    """Name the format of a file. Jupytext's own guess is often one that it would then not sync.

    In our format, "# !rm x" is a command. But a script that also has a magic with no "#" means it as
    a comment, and must be read so.
    """
    if half.suffix == ".ipynb":
        return "ipynb"
    text = half.read_text(encoding="utf-8")
    comments_at_the_left = re.sub(r"(?m)^[ \t]+#", "#", text)  # or jupytext takes them for bare magics
    has_a_bare_magic = jupytext.guess_format(comments_at_the_left, ".py")[0] == "hydrogen"
    as_commands, as_comments = (_written(jupytext.reads(text, f)) for f in ("py:percent", "py:hydrogen"))
    return "py:hydrogen" if has_a_bare_magic and as_commands != as_comments else "py:percent"


def _update_the_older(script: Path, twin: Path) -> None:
    # Both are copied first, so that nothing is lost even if the sync is interrupted.
    differ = cells(script) != cells(twin)
    copies = {half: _keep_a_copy(half) for half in (script, twin)} if differ else {}
    _jupytext_sync(script)
    for half, copy in copies.items():
        if cells(half) == cells(copy):
            shutil.rmtree(copy.parent)
        else:
            print(f"Note: the cells of {half} were replaced by those of its newer half.")
            print(f"      The old ones are in {copy}")


def _cells_as_a_script(path: Path) -> list[tuple]:
    """A .py file cannot hold every cell as it is. For example, it splits one that has a line "# %%"."""
    return _written(jupytext.reads(jupytext.writes(jupytext.read(path), "py:percent"), "py:percent"))


def _written(notebook: Any) -> list[tuple]:
    return [(cell.cell_type, cell.source, cell.metadata.get("tags")) for cell in notebook.cells]


def _jupytext_sync(half: Path) -> None:
    command = [sys.executable, "-m", "jupytext", "--quiet", "--from", _format(half), "--sync", str(half)]
    subprocess.run(command, check=True)


def _keep_a_copy(path: Path) -> Path:
    """Copy a file into a folder of its own, so that no copy can overwrite another or pair with it."""
    replaced = path.parent / "replaced"
    replaced.mkdir(exist_ok=True)
    folder = replaced / Path(tempfile.mkdtemp(prefix=time.strftime("%Y-%m-%d_%H%M%S_"), dir=replaced)).name
    return Path(shutil.copy2(path, folder))
