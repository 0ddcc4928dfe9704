"""The places in our paper and its supplement that our claims support, as the PDFs number them.

The numbers are typed here, so that the claims need no TeX. tests/project/test_places.py holds them against
the sources. A number with an S is in the supplement.
"""

# Under each place's label in the LaTeX sources.
THEOREMS = {
    "thm:phase": "Theorem 1",
    "thm:order": "Theorem 2",
    "thm:twobytwo": "Theorem 3",
    "thm:gaps": "Theorem 4",
    "thm:bound": "Theorem 5",
    "lem:trial": "Lemma 6",
    "lem:sign": "Lemma 7",
    "thm:law": "Theorem S1",
    "cor:rate": "Corollary S2",
    "lem:integrable": "Lemma S3",
    "lem:decay": "Lemma S4",
    "thm:square": "Theorem S5",
    "thm:ratio": "Theorem S6",
    "thm:sums": "Theorem S7",
}
SECTIONS = {
    "sec:proof": "Section 3.1",
    "sec:fails": "Section 4.1",
    "sec:program": "Section 6.1",
    "sec:bound": "Section 6.2",
    "sec:vectors": "Section 7.1",
    "sec:value": "Section 7.2",
    "sec:certificate": "Section 7.3",
    "sec:checks": "Section 7.4",
    "sec:rival": "Section 8",
    "sec:thelaw": "Section S2.1",
    "sec:shapes": "Section S2.2",
    "sec:closed": "Section S3",
    "sec:derivation": "Section S3.2",
    "sec:large": "Section S4",
    "sec:slepian": "Section S5",
    "sec:work": "Section S6",
}
PLACES = THEOREMS | SECTIONS


class Ours:
    """Where a claim of ours belongs: the places that it supports, given by their labels."""

    def __init__(self, *labels: str) -> None:
        self.places = [PLACES[label] for label in labels]
