"""Where a script is, and the files on which it depends: Snakemake does not follow imports."""

import ast
from pathlib import Path

TIMED = ["extension_time", "benchmark"]  # the figures that are drawn from the tracked timings
WITHOUT_A_FOLDER = {
    ("costs", "compute"): "experiments.benchmark.costs",
    ("extension_time", "plot"): "experiments.benchmark.extension_time",
}


def module(name: str, step: str) -> str:
    """The module whose function `step`, "compute" or "plot", belongs to the experiment `name`."""
    return WITHOUT_A_FOLDER.get((name, step), f"experiments.{name}.{step}")


def script(name: str, step: str) -> str:
    """The path of that module."""
    return module(name, step).replace(".", "/") + ".py"


def docstring(path: str) -> str:
    """That of a file, on one line."""
    return " ".join((ast.get_docstring(ast.parse(Path(path).read_bytes())) or "").split())


def sources(*scripts: str) -> list[str]:
    """The scripts, and every file of this checkout that they import, relative to its root."""
    found: set[Path] = set()
    pending = [Path(script) for script in scripts]
    while pending:
        if (path := pending.pop()) in found or not path.is_file():
            continue
        found.add(path)
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for parts in ((prefix + alias.name).split(".") for alias in node.names):
                    if parts[0] == "fourier_svd":
                        found.update(Path("src/fourier_svd").rglob("*.py"))
                    for module in (Path(*parts[:end]) for end in range(2, len(parts) + 1)):
                        pending += [module.with_suffix(".py"), module / "__init__.py"]
    return sorted({*scripts, *map(str, found)})
