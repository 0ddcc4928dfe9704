"""Ours: ln(cond)/N of square blocks tends to its known limit."""
