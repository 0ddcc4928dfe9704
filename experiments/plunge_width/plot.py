"""The number of modes in the plunge of the N/2 x N/4 block, for several tolerances."""

import numpy as np
from matplotlib.figure import Figure

from experiments.pipeline import style
from experiments.storage import Data


def plot(data: Data) -> Figure:
    figure, (panel,) = style.panels("Width of the plunge", width=1 / 3, height=2.3)
    for marker, tol, widths in zip(style.MARKERS, data["tolerances"], data["widths"], strict=False):
        panel.plot(data["sizes"], widths, marker + "-", markersize=2, label=f"$10^{{{np.log10(tol):.3g}}}$")
    panel.set_xscale("log", base=2)
    panel.set(xlabel="$N$", ylabel="modes", ylim=(0, None))
    panel.legend(reverse=True, loc="upper left")
    return figure
