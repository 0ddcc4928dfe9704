"""Typeset into results/paper/, from the named files alone: python -m experiments.pipeline.typeset FILE ...

The files are copied to an empty folder, so TeX cannot find what an editor or a killed run has left behind.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from experiments.pipeline import tex_faults, tex_programs
from experiments.pipeline.catalogue import DOCUMENTS
from experiments.pipeline.console import fail

OUTPUT = Path("results/paper")
COPIES = OUTPUT / "sources"
CONSOLE = OUTPUT / "console.txt"

# These would let TeX take a file of the same name from another project, or write elsewhere.
PERSONAL_PATHS = ("TEXINPUTS", "BIBINPUTS", "BSTINPUTS", "TEXMF_OUTPUT_DIRECTORY")
FIXED_DATE = {"SOURCE_DATE_EPOCH": "0", "FORCE_SOURCE_DATE": "1"}  # so that two builds give the same bytes
UNBROKEN_LINES = {"max_print_line": "10000"}  # or TeX would break its messages after 79 characters


def main(files: list[str]) -> None:
    command = find_or_install_tex()
    if COPIES.exists():
        shutil.rmtree(COPIES)
    for file in files:
        (COPIES / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, COPIES / file)
    for name in DOCUMENTS:
        typeset(name, command, files)


def find_or_install_tex() -> list[str]:
    if not tex_programs.find() and tex_programs.may_install():
        OUTPUT.mkdir(parents=True, exist_ok=True)
        tex_programs.install(log=CONSOLE)
    return tex_programs.find() or fail(
        "The paper needs latexmk with pdflatex, or Tectonic, and neither is on the PATH: "
        f"sudo {tex_programs.INSTALL_TEX}\n{tex_programs.WITHOUT_TEX}"
    )


def typeset(name: str, command: list[str], files: list[str]) -> None:
    folder = COPIES / "paper"
    environment = {key: value for key, value in os.environ.items() if not key.startswith(PERSONAL_PATHS)}
    with CONSOLE.open("wb") as console:
        done = subprocess.run(
            [*command, f"{name}.tex"],
            cwd=folder,
            env=environment | FIXED_DATE | UNBROKEN_LINES,
            stdout=console,
            stderr=console,
        )
    bibtex_log = _text(folder / f"{name}.blg")
    if error := tex_faults.bibtex_error(bibtex_log, name):
        fail(f"BibTeX has failed. All that it printed is in {folder / name}.blg.\n{error}")
    if done.returncode:
        cause = tex_faults.cause(_text(CONSOLE), bibtex_log, name, files)
        fail(f"TeX has failed. All that it printed is in {CONSOLE}.\n{cause}")

    log = _text(Path(shutil.copy(folder / f"{name}.log", OUTPUT)))
    for line in re.findall(r"^Overfull.*", log, re.M):
        print(f"{name}.tex: {line}", file=sys.stderr)
    if faults := tex_faults.loose_ends(log, name, files):
        fail("\n".join(faults))
    shutil.copy(folder / f"{name}.pdf", OUTPUT)


def _text(path: Path) -> str:
    return path.read_text(errors="replace") if path.exists() else ""


if __name__ == "__main__":
    main(sys.argv[1:])
