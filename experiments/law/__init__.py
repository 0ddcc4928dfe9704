"""Ours: an asymptotic law gives each singular value from its eigenvalue of J."""
