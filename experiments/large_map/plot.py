"""(a) A larger condition map, in double precision. (b) The share of its digits in Barnett's bound."""

import numpy as np
from matplotlib.figure import Figure

from experiments.pipeline import style
from experiments.storage import Data
from experiments.theory import share_of_digits


def plot(data: Data) -> Figure:
    titles = f"Condition number, $N={data['N']}$", "Share of its digits in Barnett's bound"
    figure, (values, bound) = style.panels(*titles, height=2.3)
    style.block_map(values, data["log10_cond"], r"$\log_{10}\kappa$", relative=True, interpolation="auto")
    share = share_of_digits(data["log10_bound"], data["log10_cond"])
    label = r"$\log\,\mathrm{bound}\ /\ \log\kappa$"
    style.block_map(bound, share, label, relative=True, cmap="cividis", vmin=0, vmax=1, interpolation="auto")
    centres = (np.arange(data["N"]) + 0.5) / data["N"]
    if share.max() > 0.6:
        lines = bound.contour(centres, centres, share, [0.6, 0.7, 0.8], colors="black", linewidths=0.4)
        bound.clabel(lines, fontsize=7)
    return figure
