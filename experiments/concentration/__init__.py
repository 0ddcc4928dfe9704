"""Ours: the concentrations of Slepian's sequences, ours and SciPy's, against mpmath."""
