"""Ours: the condition map from mpmath alone, by which `agreement` judges double precision."""
