"""The paper and its supplement. TeX works in results/paper/, and only what is finished is copied to paper/."""

PUBLISHED = expand("paper/{name}.pdf", name=DOCUMENTS)
TEXTS = sorted(glob("paper/**/*.tex", recursive=True) + glob("paper/*.bib")) + ["experiments/ten_lines.py"]


def collecting_the_numbers(_):
    checks = ["reference_map.npz", "proof.npz", "claims.json", "error_bound.json"]
    return Job(
        command="python -m paper.macros results/macros.tex",
        outputs=["results/macros.tex"],
        scripts=["paper/macros.py"],
        files=[TIMINGS, ENCLOSURES],
        data=[*DATA_OF_THE_FIGURES, *(f"results/{file}" for file in checks)],
    )


def typesetting(_):
    data = [*(f"figures/{name}.pdf" for name in FIGURES), "results/macros.tex"]
    return Job(
        command=f"python -m experiments.pipeline.typeset {shlex.join(TEXTS + data)}",
        outputs=[f"results/{file}" for file in PUBLISHED],
        scripts=["experiments/pipeline/typeset.py"],
        files=TEXTS,
        data=data,
    )


def publishing_the_paper(_):
    return copying(PUBLISHED, "paper/")


rule macros:
    input:
        inputs_of(collecting_the_numbers),
    output:
        "results/macros.tex",
    params:
        job=as_json(collecting_the_numbers),
    message:
        "paper: collecting its numbers"
    localrule: True
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        RUN_JOB


rule typeset:
    input:
        inputs_of(typesetting),
    output:
        expand("results/{file}", file=PUBLISHED),
    log:
        "results/paper/console.txt",
    params:
        job=as_json(typesetting),
    message:
        "paper: typesetting"
    localrule: True
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        """
        has_tex() {{ command -v latexmk >/dev/null || command -v tectonic >/dev/null; }}
        if [[ ${{MAY_INSTALL_TEX:-}} ]] && ! has_tex; then
            echo "The paper needs TeX. Running as root, so installing it: {INSTALL_TEX}" >&2
            {{ apt-get update -qq && DEBIAN_FRONTEND=noninteractive {INSTALL_TEX} -qq; }} >{log} 2>&1 ||
                echo "That failed: see {log}. MAY_INSTALL_TEX= ./reproduce builds all but the paper." >&2
        fi
        if ! has_tex; then
            echo "The paper needs latexmk or Tectonic, and neither is on the PATH: sudo {INSTALL_TEX}" >&2
            exit 1
        fi
        """ + RUN_JOB


# A rule of its own, because Snakemake deletes an output first: a failure of TeX must not cost a tracked PDF.
rule publish:
    input:
        inputs_of(publishing_the_paper),
    output:
        PUBLISHED,
    params:
        job=as_json(publishing_the_paper),
    message:
        "paper: copying to {output}"
    localrule: True
    threads: 1
    resources:
        mem_mb=100,
        runtime=5,
    shell:
        RUN_JOB
