"""Ours: ln(cond)/N of square blocks approaches an integral of ln cot."""
