"""Timings: everything that needs a clock. Only `./reproduce benchmark` runs it."""
