"""Ours: the condition map with no smallest value from double precision, by which `agreement` judges double precision."""
