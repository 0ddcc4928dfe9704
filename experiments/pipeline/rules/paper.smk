"""The article. TeX works in results/paper/, and only the finished PDF is moved to paper/."""


rule macros:
    input:
        sources("paper/macros.py"),
        [figure_data(name) for name in FIGURES],
        "results/reference_map.npz",
        "results/claims.json",
    output:
        "results/macros.tex",
    localrule: True
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        "{PYTHON} -m paper.macros {output}"


rule typeset:
    input:
        sorted(glob("paper/*.tex") + glob("paper/*.bib")),
        expand("figures/{name}.pdf", name=FIGURES),
        "results/macros.tex",
    output:
        "paper/paper.pdf",
    log:
        "results/paper/console.txt",
    localrule: True
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        """
        cd paper
        rm -f ../results/paper/paper.*  # a killed run may have left these half written
        export SOURCE_DATE_EPOCH=0 FORCE_SOURCE_DATE=1  # so that two builds give the same bytes
        if command -v latexmk >/dev/null; then
            typeset=(latexmk -pdf -interaction=nonstopmode -halt-on-error -outdir=../results/paper)
        elif command -v tectonic >/dev/null; then
            typeset=(tectonic --keep-logs --outdir ../results/paper)
        else
            echo "The paper needs latexmk or Tectonic, and neither is on the PATH." >&2
            exit 1
        fi
        "${{typeset[@]}}" paper.tex >../{log} 2>&1 || {{ tail -n 40 ../{log} >&2; exit 1; }}
        if grep -E "(Reference|Citation).* undefined" ../results/paper/paper.log >&2; then exit 1; fi
        grep Overfull ../results/paper/paper.log >&2 || true
        mv ../results/paper/paper.pdf paper.pdf
        """
