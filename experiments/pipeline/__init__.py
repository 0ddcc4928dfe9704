"""Machinery: the Snakemake rules, the reading of the configuration, and the look of the figures."""
