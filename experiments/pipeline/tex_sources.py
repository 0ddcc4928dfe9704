"""Which files in paper/ reach TeX: the kinds that an author writes, and none that TeX leaves behind."""

from glob import glob
from pathlib import Path

from experiments.pipeline.catalogue import DOCUMENTS

TEXTS = {".tex", ".bib", ".tikz", ".pgf", ".pdf_tex", ".csv", ".dat", ".txt"}
STYLES = {".sty", ".cls", ".clo", ".cfg", ".def", ".fd", ".bst"}
PICTURES = {".pdf", ".png", ".jpg", ".jpeg", ".eps"}
NUMBERS = "paper/computed_numbers.tex"  # the build writes it


def of_the_author() -> list[str]:
    """List them, in subfolders too. Hidden files, such as an editor's locks, are left out."""
    return sorted(file for file in glob("paper/**", recursive=True) if _is_a_source(Path(file)))


def _is_a_source(path: Path) -> bool:
    is_a_product = (
        path == Path(NUMBERS)
        or path.name in [f"{name}.pdf" for name in DOCUMENTS]
        or path.name.endswith("-eps-converted-to.pdf")
    )
    return path.suffix.lower() in TEXTS | STYLES | PICTURES and path.is_file() and not is_a_product
