"""Checks: the statements of the preprint and of this project, each measured by a small function."""
