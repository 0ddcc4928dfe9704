"""Measuring the claims and writing the report never fail, so a wrong verdict leaves its evidence."""

REPORT = sources("experiments/claims/report.py")


rule claims:
    input:
        code=sources(RUNNER, "experiments/claims/compute.py"),
        map="results/condition_map.npz",
    output:
        "results/claims.json",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    shell:
        "{PYTHON} -m experiments compute claims {output} {input.map}"


rule costs:
    input:
        sources(RUNNER, "experiments/claims/costs.py"),
    output:
        "results/costs.json",
    threads: TIMING_THREADS
    localrule: True
    resources:
        mem_mb=3000,
        runtime=10,
    shell:
        "{PYTHON} -m experiments compute costs {output}"


rule claims_report:
    input:
        REPORT,
        claims="results/claims.json",
        costs="results/costs.json",
    output:
        "results/verification.md",
    localrule: True
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    shell:
        "{PYTHON} -m experiments.claims.report {input.claims} --costs {input.costs} --write {output}"


# The default build's check: silent while it holds.
rule verdicts:
    input:
        rules.claims_report.output,
        claims="results/claims.json",
    output:
        "results/verified.txt",
    localrule: True
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    shell:
        "{PYTHON} -m experiments.claims.report {input.claims} >{output} || {{ cat {output}; exit 1; }}"


# It has no output, so it prints the table every time.
rule verify:
    input:
        report="results/verification.md",
        claims="results/claims.json",
        costs="results/costs.json",
    localrule: True
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    shell:
        "echo 'The full report is {input.report}.'; "
        "{PYTHON} -m experiments.claims.report {input.claims} --costs {input.costs}"
