# Snakemake reads this profile unless --workflow-profile names another.
cores: all
# A killed run must resume without ceremony. Files are renamed into place, so no lock is needed.
rerun-incomplete: true
nolock: true
scheduler: greedy
quiet: [host]
