"""Targets outside the default build."""


# No declared output: it runs whenever it is asked for, and the default build never starts it.
rule benchmark:
    message:
        "benchmark: timing on every core, for about ten minutes. The default build needs none of it"
    threads: os.cpu_count()
    localrule: True
    resources:
        mem_mb=4000,
        runtime=30,
    shell:
        """
        {PYTHON} -m experiments compute benchmark {TIMINGS}
        for name in {TIMED}; do
            MPLBACKEND=agg {PYTHON} -m experiments plot $name {TIMINGS} figures/$name.pdf figures/$name.png
        done
        {PYTHON} -m experiments.benchmark.table {TIMINGS} docs/benchmarks.md
        """


rule race:
    message:
        "race: timing the library against its last release, for about five minutes"
    threads: os.cpu_count()
    localrule: True
    resources:
        mem_mb=4000,
        runtime=30,
    shell:
        "{PYTHON} -m experiments.benchmark.release"


rule enclose:
    message:
        "enclose: proving the stored values of long blocks again, for about ten minutes"
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    shell:
        "{PYTHON} -m experiments.proof.long_blocks"


# Snakemake deletes a rule's outputs before it runs, so the .ipynb of a pair, which may hold edits, is
# never one. The newer half is copied to the other, and the executed notebooks go to results/.
# They run in a kernel of this interpreter, whichever one they name, and without a personal matplotlibrc.
rule notebooks:
    message:
        "notebooks: syncing, and executing into results/notebooks/"
    localrule: True
    threads: 1
    resources:
        mem_mb=2000,
        runtime=15,
    shell:
        """
        {PYTHON} -m experiments.pipeline.notebook_pairs
        {PYTHON} -m ipykernel install --prefix .snakemake/kernel --name python3 >/dev/null 2>&1
        export JUPYTER_PATH="$PWD/.snakemake/kernel/share/jupyter" MATPLOTLIBRC=/dev/null
        unset MPLBACKEND
        {PYTHON} -m nbconvert --to notebook --execute --ExecutePreprocessor.kernel_name=python3 \
            --KernelManager.transport_encryption=auto \
            --output-dir results/notebooks experiments/notebooks/*.ipynb
        """
