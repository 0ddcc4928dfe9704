"""Prove bounds on the condition number of one block: python -m experiments.proof N P Q"""

import argparse
import warnings
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from experiments.proof.enclosure import log10_cond

parser = argparse.ArgumentParser(description=__doc__)
for name in "Npq":
    parser.add_argument(name, type=int)
warnings.formatwarning = lambda message, *_, **__: f"Note: {message}\n"
try:
    bounds = log10_cond(**vars(parser.parse_args()))
except (ValueError, ArithmeticError) as error:
    parser.exit(1, f"Not proved: {error}\n")
lower, upper = (
    Context(17, rounding).create_decimal(bound)
    for rounding, bound in zip((ROUND_FLOOR, ROUND_CEILING), bounds, strict=True)
)
print(f"Proved: {lower} <= log10(cond) <= {upper}")
