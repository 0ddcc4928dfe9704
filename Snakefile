"""Data flows one way: experiments/config.yaml -> results/ -> figures/ -> paper/paper.pdf."""

from snakemake.utils import min_version

min_version("9.27")


include: "experiments/pipeline/rules/common.smk"
include: "experiments/pipeline/rules/figures.smk"
include: "experiments/pipeline/rules/verification.smk"
include: "experiments/pipeline/rules/paper.smk"
include: "experiments/pipeline/rules/extras.smk"


localrules:
    all,
    figures,
    paper,


# The tracked figures may look current in a fresh clone, so each target asks for their data too.
rule figures:
    input:
        [figure_data(name) for name in FIGURES],
        expand("figures/{name}.{suffix}", name=FIGURES, suffix=["pdf", "png"]),


rule paper:
    input:
        rules.figures.input,
        "paper/paper.pdf",


rule all:
    default_target: True
    input:
        rules.figures.input,
        "results/verified.txt",
        "results/verification.md",
        "paper/paper.pdf" if HAS_TEX else [],
    message:
        "Everything is built" + ("." if HAS_TEX else " but the paper, which needs latexmk or Tectonic.")
