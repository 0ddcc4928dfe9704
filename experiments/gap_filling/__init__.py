"""Ours: how long a gap in a noisy recording least squares can fill. The notebook `solving` runs it."""
