"""The rebuilt data against the published record."""

COMPARED = [f"results/{name}.npz" for name in SETTINGS | SHARDED]
COMPARE = f"{PYTHON} -m experiments.comparison --settings {shlex.quote(json.dumps(SETTINGS, sort_keys=True))}"
COMPARISON_LOG = Path("results/comparison.log")


onstart:
    COMPARISON_LOG.unlink(missing_ok=True)


# So that the outcome ends the build, and not Snakemake's account of the failed command.
onerror:
    if COMPARISON_LOG.exists():
        sys.exit("\n" + COMPARISON_LOG.read_text(encoding="utf-8").strip())


# No output, so it prints every time.
rule compare:
    input:
        COMPARED,
    message:
        "comparison: holding the data against the published record"
    localrule: True
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        "{COMPARE} >{COMPARISON_LOG} 2>&1; cat {COMPARISON_LOG}; rm {COMPARISON_LOG}"


# The default build's check. It comes last, so that a difference leaves the figures and the paper to look at.
rule comparison:
    input:
        COMPARED,
        sources("experiments/comparison/__main__.py"),
        sorted(glob("experiments/comparison/published/*")),
        expand("figures/{name}.pdf", name=FIGURES),
        "results/verified.txt",
        "paper/paper.pdf" if HAS_TEX else [],
    output:
        "results/comparison.txt",
    params:
        settings=json.dumps(SETTINGS, sort_keys=True),
    message:
        "comparison: holding the data against the published record"
    localrule: True
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        "{COMPARE} >{COMPARISON_LOG} 2>&1; mv {COMPARISON_LOG} {output}"


# Only data whose claims hold are published. How they differ from the old record is shown first.
rule renew:
    input:
        COMPARED,
        "results/verified.txt",
    message:
        "comparison: renewing the published record"
    localrule: True
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        "{COMPARE} || true; {COMPARE} --renew"
