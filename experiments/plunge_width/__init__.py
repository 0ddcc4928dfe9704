"""Ours: the plunge widens as log N."""
