"""Show the claims: python -m experiments.claims.report CLAIMS.json [--costs COSTS.json] [--write REPORT.md]

With --write, it writes the full report. Otherwise it prints a table, and exits with 1 if a
verdict in CLAIMS.json is not the expected one.
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

from experiments import storage
from experiments.pipeline import environment
from experiments.storage import Data

CLOCK = "These depend on a clock, so they are reported and decide nothing."


def unexpected(rows: list[Data]) -> list[str]:
    return [row["name"] for row in rows if row["verdict"] != row["expected"]]


def summary(rows: list[Data]) -> str:
    counts = ", ".join(
        f"{count} {verdict}" for verdict, count in Counter(row["verdict"] for row in rows).items()
    )
    surprises = ", ".join(unexpected(rows))
    return f"{len(rows)} claims: {counts}. " + (
        f"NOT AS EXPECTED: {surprises}." if surprises else "All as expected."
    )


def measured(row: Data) -> str:
    after = "" if row["corrected"] is None else f" -> {row['corrected']:.2g}"
    return row["failure"] or f"{row['measured']:.3g}{after}"


def table(rows: list[Data]) -> str:
    cells = [("where", "claim", "at most", "measured -> corrected", "verdict")]
    cells += [(r["where"], r["name"], f"{r['tolerance']:.2g}", measured(r), r["verdict"]) for r in rows]
    return "\n".join("{:12} {:31} {:8} {:22} {}".format(*line) for line in cells)


def markdown(rows: list[Data], costs: list[Data]) -> str:
    head = (
        "| where | claim | quantity | at most | measured -> corrected | expected | verdict | checked by |\n"
    )

    def section(part: list[Data]) -> str:
        lines = [
            f"| {r['where']} | {r['statement']}{r['correction'] and '. **Corrected:** ' + r['correction']} "
            f"| {r['quantity']} | {r['tolerance']:.2g} | {measured(r)} | {r['expected']} | {r['verdict']} "
            f"| `{r['name']}` in `{r['file']}` |\n"
            for r in part
        ]
        return head + "|---" * 8 + "|\n" + "".join(lines)

    made_with = "".join(f"- {key}: {value}\n" for key, value in environment.describe().items())
    return (
        f"# Verification of arXiv:2208.12583 and of fourier-svd\n\n{summary(rows)}\n\n{section(rows)}\n"
        f"## Cost\n\n{CLOCK}\n\n{section(costs)}\n## Made with\n\n{made_with}"
    )


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("claims", type=Path)
    parser.add_argument("--costs", type=Path)
    parser.add_argument("--write", type=Path)
    args = parser.parse_args(arguments)
    rows, costs = (
        storage.load(args.claims)["claims"],
        storage.load(args.costs)["claims"] if args.costs else [],
    )
    if args.write:
        storage.write_text(args.write, markdown(rows, costs))
        return 0
    if costs:
        print(f"Cost. {CLOCK}\n{table(costs)}\n")
    print(f"{table(rows)}\n\n{summary(rows)}")
    return 1 if unexpected(rows) else 0


if __name__ == "__main__":
    sys.exit(main())
