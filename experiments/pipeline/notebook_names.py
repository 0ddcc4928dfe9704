"""Tell the notebooks in experiments/notebooks/ from the plain modules beside them."""

import re
from pathlib import Path

FOLDER = Path("experiments/notebooks")
# The start of a cell, or jupytext's header. Either may follow a byte-order mark.
SIGN_OF_A_NOTEBOOK = re.compile(rb"^(\xef\xbb\xbf)?\s*#\s*(%%|jupytext:)", re.M)


def notebooks_and_helpers() -> tuple[list[str], list[str]]:
    """Name both kinds. Either half of a pair will do, but no .ipynb may be synced over a plain module."""
    # Hidden files are left out, as macOS leaves some named ._NAME.py.
    scripts, others = (list(FOLDER.glob(f"[!.]*.{half}")) for half in ("py", "ipynb"))
    present = filter(Path.is_file, scripts)  # every build comes here, and a broken link must not stop it
    helpers = {path.stem for path in present if not SIGN_OF_A_NOTEBOOK.search(path.read_bytes())}
    return sorted({path.stem for path in scripts + others} - helpers), sorted(helpers)
