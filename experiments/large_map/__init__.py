"""Ours: a larger condition map in double precision, beside Barnett's lower bound."""
