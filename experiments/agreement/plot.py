"""Relative errors against mpmath: (a) of `log10_cond_map`; (b) of each singular value of one block."""

import numpy as np
from matplotlib.figure import Figure

from experiments.pipeline import style
from experiments.storage import Data

ROUTES = {"dense": "dense LAPACK", "textbook": "textbook route", "ours": "fourier-svd"}


def plot(data: Data) -> Figure:
    titles = f"Error of $\\kappa$, $N={len(data['map_error'])}$", "Error of $\\sigma_n$, $({N},{p},{q})$"
    figure, (whole, modes) = style.panels(titles[0], titles[1].format(**data), height=2.3)
    label = r"$\log_{10}$ relative error"
    style.block_map(whole, np.log10(np.maximum(data["map_error"], 1e-16)), label)
    for marker, (route, name) in zip("xso", ROUTES.items(), strict=True):
        fill = "full" if route == "ours" else "none"
        modes.plot(
            np.maximum(data[f"log10_error_{route}"], -16), marker, fillstyle=fill, markersize=2.5, label=name
        )
    modes.set(xlabel="mode $n$", ylabel=label)
    modes.legend()
    return figure
