"""(a) Singular values, computed and predicted from J. The law's error: (b) by mode; (c) by size."""

import numpy as np
from matplotlib.figure import Figure

from experiments.law.compute import errors
from experiments.pipeline import style
from experiments.storage import Data


def plot(data: Data) -> Figure:
    scales, first = data["scales"], data["scales"][0]
    block = ",".join(str(first * data[key]) for key in "Npq")
    figure, (values, by_mode, by_size) = style.panels(
        f"$({block})$", "Error by mode", "Error by size", height=2.2
    )
    modes = data[f"modes_{first}"]
    values.plot(modes, data[f"predicted_{first}"], "k", linewidth=0.7, label="the law")
    values.plot(modes, data[f"computed_{first}"], "o", fillstyle="none", label="computed")
    values.set(xlabel="mode $n$", ylabel=r"$\ln(\sigma_n/\tau_n)$")
    values.legend(loc="lower left")

    for scale, line in zip(np.unique(scales[[0, len(scales) // 2, -1]]), ("-", "--", "-."), strict=False):
        error = abs(data[f"predicted_{scale}"] - data[f"computed_{scale}"])
        place = (data[f"modes_{scale}"] + 0.5) / (scale * min(data["p"], data["q"]))
        by_mode.semilogy(place, error, line, label=f"$N={scale * data['N']}$")
    by_mode.set(xlabel=r"$(n+1/2)\,/\min(p,q)$", ylabel=r"error of $\ln(\sigma_n/\tau_n)$", ylim=(1e-7, 30))
    by_mode.legend(loc="upper center", fontsize=7)

    for marker, (label, error) in zip(style.MARKERS, errors(data).items(), strict=False):
        by_size.loglog(scales * data["N"], error, marker + "-", label=label)
    by_size.set(xlabel="$N$", ylim=by_mode.get_ylim())
    by_size.legend(loc="lower left", fontsize=7)
    return figure
