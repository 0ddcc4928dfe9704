"""Ours: a proof, in ball arithmetic and without J, of every entry of the condition map."""
