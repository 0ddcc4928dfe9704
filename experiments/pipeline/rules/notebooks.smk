"""Running the notebooks. They may read anything, so they have no receipts, and run whenever they are asked for."""

from experiments.pipeline import notebook_names

NOTEBOOKS, HELPERS = notebook_names.notebooks_and_helpers()
EXECUTED = "results/notebooks/{name}.ipynb"
NO_CELLS = "has no line '# %%' to start a cell"


def always_due(wildcards):
    if wildcards.name in HELPERS:
        sys.exit(f"experiments/notebooks/{wildcards.name}.py is no notebook, as it {NO_CELLS}.")
    if wildcards.name not in NOTEBOOKS:  # or an old copy would pass for the result
        sys.exit(f"experiments/notebooks/ has no notebook {wildcards.name}. It has: {', '.join(NOTEBOOKS)}.")
    return reminder_for([EXECUTED.format(name=wildcards.name)], ["a notebook runs every time"])


# Snakemake deletes a rule's outputs before it runs, so the .ipynb of a pair, which may hold edits, is never one.
rule notebook:
    """Sync one notebook with its .py file, and run it."""
    input:
        always_due,
    output:
        EXECUTED,
    message:
        "{wildcards.name}: syncing the notebook, and running it into {output}"
    localrule: True
    shell:
        "{PYTHON} -m experiments.pipeline.run_notebook {wildcards.name:q}"


rule notebooks:
    """Pair every notebook with its .py file, and run it into results/notebooks/."""
    input:
        expand(EXECUTED, name=NOTEBOOKS),
    params:
        left_alone="".join(f"\n{name}.py was left alone, as it {NO_CELLS}." for name in HELPERS),
    message:
        "The executed notebooks are in results/notebooks/.{params.left_alone}"
    localrule: True
