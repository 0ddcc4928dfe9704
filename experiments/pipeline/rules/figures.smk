"""Computing writes results/; plotting reads it."""

# A sharded map: the section that gives its number of shards.
SHARDED = {"condition_map": "condition_map", "reference_map": "condition_map", "large_map": "large_map"}
BUILDS_ON = {"reference_map": "results/condition_map.npz", "agreement": "results/reference_map.npz"}


def parameters(wildcards):
    arguments = dict(SETTINGS.get(wildcards.name, {}))
    if wildcards.name in SHARDED:
        arguments.pop("shards", None)
        arguments["shard"] = [int(wildcards.index), int(wildcards.count_)]
    return json.dumps(arguments, sort_keys=True)


def shard_files(wildcards):
    count = SETTINGS[SHARDED[wildcards.name]]["shards"]
    return [f"results/shards/{wildcards.name}/{index}_of_{count}.npz" for index in range(count)]


def map_megabytes(wildcards):
    return 1000 + 64 * SETTINGS[SHARDED[wildcards.name]]["N"] ** 2 // 10**6


def shard_minutes(wildcards):
    """Several times what one core needs: the work is cubic in N at first, and quartic in the end."""
    section = SETTINGS[SHARDED[wildcards.name]]
    size = section["N"] / (1024 if wildcards.name == "large_map" else 200)
    return 10 + int(2 * max(size**3, size**4) / section["shards"])


rule compute:
    input:
        code=lambda wildcards: sources(RUNNER, script(wildcards.name, "compute")),
        data=lambda wildcards: BUILDS_ON.get(wildcards.name, []),
    output:
        "results/{name}.npz",
    wildcard_constraints:
        name="|".join(name for name in SETTINGS if name not in SHARDED),
    params:
        arguments=parameters,
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    shell:
        "{PYTHON} -m experiments compute {wildcards.name} {output} {input.data} --parameters {params.arguments:q}"


use rule compute as shard with:
    output:
        "results/shards/{name}/{index}_of_{count_}.npz",
    wildcard_constraints:
        name="|".join(SHARDED),
    resources:
        mem_mb=map_megabytes,
        runtime=shard_minutes,


rule merge:
    input:
        code=sources(RUNNER),
        shards=shard_files,
    output:
        "results/{name}.npz",
    wildcard_constraints:
        name="|".join(SHARDED),
    threads: 1
    resources:
        mem_mb=map_megabytes,
        runtime=30,
    shell:
        "{PYTHON} -m experiments merge {output} {input.shards}"


rule plot:
    input:
        code=lambda wildcards: sources(RUNNER, script(wildcards.name, "plot")),
        style="experiments/pipeline/matplotlibrc",
        data=lambda wildcards: figure_data(wildcards.name),
    output:
        multiext("figures/{name}", ".pdf", ".png"),
    wildcard_constraints:
        name="|".join(FIGURES),
    threads: 1
    resources:
        mem_mb=lambda wildcards: 2 * map_megabytes(wildcards) if wildcards.name in SHARDED else 1000,
        runtime=10,
    shell:
        "MPLBACKEND=agg {PYTHON} -m experiments plot {wildcards.name} {input.data} {output}"
