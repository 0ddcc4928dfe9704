"""(a) The smaller of lambda and 1 - lambda by mpmath, by us and by SciPy. (b) The errors of the two."""

import numpy as np
from matplotlib.figure import Figure

from experiments.pipeline import style
from experiments.storage import Data


def plot(data: Data) -> Figure:
    titles = rf"The smaller share, $M={data['M']}$, $M\nu={data['NW']:g}$", "Its error"
    figure, (values, errors) = style.panels(*titles, height=2.1)
    modes, exact, ours = np.arange(data["M"]), data["exact"].min(axis=0), data["ours"].min(axis=0)
    scipy = np.where(data["exact"].argmin(axis=0), 1 - data["scipy_ratios"], data["scipy_ratios"])
    logs = np.log10(np.where(scipy != 0, abs(scipy), np.nan))
    values.plot(modes, exact, "k", linewidth=0.6, label="mpmath", zorder=3)
    values.plot(modes[::4], ours[::4], "C2o", label="fourier-svd")
    for marker, shown, label in (("C0+", scipy > 0, "SciPy"), ("C1x", scipy < 0, "SciPy, negative")):
        values.plot(modes[shown], logs[shown], marker, markeredgewidth=0.5, label=label)
    values.set(xlabel="mode $n$", ylabel=r"$\log_{10}\min(\lambda_n,1-\lambda_n)$")
    values.legend(loc="lower left")

    errors.semilogy(np.maximum(abs(ours - exact) * np.log(10), 1e-16), "C2o", markersize=1.5)
    relative = abs(np.sign(scipy) * 10 ** np.minimum(np.nan_to_num(logs) - exact, 1) - 1)
    errors.semilogy(np.clip(relative, 1e-16, 1), "C0+", markeredgewidth=0.5)
    errors.set(xlabel="mode $n$", ylabel="relative error, up to 1")
    return figure
