# ./reproduce --workflow-profile profiles/slurm
# Each rule declares its threads, memory and run time. Add your site's settings, for instance:
#   default-resources: {slurm_account: my_account, slurm_partition: short}
# The run times suit the default parameters. For larger ones, override them, in minutes:
#   set-resources: {shard: {runtime: 600}, compute: {runtime: 240}}
executor: slurm
jobs: 100
latency-wait: 60
rerun-incomplete: true
nolock: true
# The receipts decide what is due, and not what Snakemake remembers of code or parameters.
rerun-triggers: [mtime]
