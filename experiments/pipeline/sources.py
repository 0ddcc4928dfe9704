"""The files on which a script depends. Snakemake does not follow imports."""

import ast
from functools import cache
from pathlib import Path

IMPORT_ROOTS = (".", "src")  # where a job's Python finds the modules of this checkout


def docstring(path: str) -> str:
    """Return the docstring of a file, on one line."""
    return " ".join((ast.get_docstring(ast.parse(Path(path).read_bytes(), filename=path)) or "").split())


def sources(*scripts: str) -> list[str]:
    """List the scripts, and every file of this checkout that they import, relative to its root."""
    found: set[Path] = set()
    tried: set[tuple[str, ...]] = set()
    pending = [Path(script).with_suffix("").parts for script in scripts]
    while pending:
        name = pending.pop()
        if not name or name in tried:
            continue
        tried.add(name)
        if name[0] == "fourier_svd":  # any import loads all of it, so its files need not be parsed
            found.update(Path("src/fourier_svd").rglob("[!.]*.py"))
            continue
        pending.append(name[:-1])  # a module is imported after its package
        for path in _files_of(name):
            found.add(path)
            pending += _imported_names(path, path.read_bytes())
    return sorted({*scripts, *map(str, found)})


def _files_of(name: tuple[str, ...]) -> list[Path]:
    """Find the file of a module or of a package. Other names, such as NumPy's or a function's, have none."""
    places = [Path(root, *name) for root in IMPORT_ROOTS]
    files = [file for place in places for file in (place.with_suffix(".py"), place / "__init__.py")]
    return [file for file in files if file.is_file()]


@cache
def _imported_names(path: Path, text: bytes) -> list[tuple[str, ...]]:
    """List the full dotted name, in parts, of everything that the file imports."""
    names: list[tuple[str, ...]] = []
    for node in ast.walk(ast.parse(text, filename=path)):
        if isinstance(node, ast.Import):
            names += [tuple(alias.name.split(".")) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            package = list(path.parts[: -node.level]) if node.level else []
            package += node.module.split(".") if node.module else []
            names += [(*package, alias.name) for alias in node.names]
    return names
