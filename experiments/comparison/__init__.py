"""Rebuilt results against the published ones, of which `published/` holds a compact record."""
