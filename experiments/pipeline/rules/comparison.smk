"""The rebuilt data against the published record."""

COMPARE = f"-m experiments.comparison --settings {shlex.quote(json.dumps(SETTINGS, sort_keys=True))}"


def comparison_with(options, output, after=()):
    return Job(
        command=f"python {COMPARE} {options}",
        outputs=[output],
        scripts=["experiments/comparison/__main__.py", *sorted(glob("experiments/*/allowances.py"))],
        files=sorted(glob("experiments/comparison/published/*")),
        data=[*(f"results/{name}.npz" for name in [*SETTINGS, *CHECKS]), *after],
        parameters=SETTINGS,
    )


def comparing(_):
    return comparison_with("--write results/comparison.txt", "results/comparison.txt")


def checking_the_comparison(_):
    output = "results/agreed.txt"
    the_rest = [*(f"figures/{name}.pdf" for name in FIGURES), "results/verified.txt", "results/comparison.txt"]
    the_rest += PUBLISHED if HAS_TEX else []
    return comparison_with(f"--brief >{LAST_WORDS} 2>&1 && mv {LAST_WORDS} {output}", output, after=the_rest)


# A difference does not fail this rule, so that the rest is still built and can be looked at.
rule comparison:
    input:
        inputs_of(comparing),
    output:
        "results/comparison.txt",
    params:
        job=as_json(comparing),
    message:
        "comparison: holding the data against the published record"
    localrule: True
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        RUN_JOB


# The default build's check, and its last job.
rule agreed:
    input:
        inputs_of(checking_the_comparison),
    output:
        "results/agreed.txt",
    params:
        job=as_json(checking_the_comparison),
    message:
        "comparison: checking its outcome"
    localrule: True
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        RUN_JOB


# These three have no output, so they run every time.
rule compare:
    input:
        rules.comparison.output,
    message:
        "The details are in {input}."
    localrule: True
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        "{PYTHON} {COMPARE} --brief >{LAST_WORDS} 2>&1; cat {LAST_WORDS}; rm {LAST_WORDS}"


rule preprint:
    input:
        expand("results/{name}.npz", name=PREPRINTS_FIGURES),
        expand("figures/{name}.{suffix}", name=PREPRINTS_FIGURES, suffix=["pdf", "png"]),
    message:
        "The preprint's four figures are in figures/."
    localrule: True
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        "{PYTHON} {COMPARE} --brief --only {PREPRINTS_FIGURES} >{LAST_WORDS} 2>&1; cat {LAST_WORDS}; rm {LAST_WORDS}"


# Only data whose claims hold are published. How they differ from the old record is shown first.
rule renew:
    input:
        "results/verified.txt",
        comparison=rules.comparison.output,
    message:
        "comparison: renewing the published record"
    localrule: True
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        "cat {input.comparison}; {PYTHON} {COMPARE} --renew"
