"""Ours: double precision agrees with mpmath, on the whole map and mode by mode."""
