"""Ours: the condition map with every smallest value from mpmath, as the yardstick of `agreement`."""
