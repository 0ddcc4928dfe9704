"""The time of a Fourier extension against its terms, beside dense LAPACK and LSQR."""

from matplotlib.figure import Figure

from experiments.benchmark.plot import draw
from experiments.pipeline import style
from experiments.storage import Data


def plot(data: Data) -> Figure:
    figure, (panel,) = style.panels("Fourier extension: time", width=1 / 3, height=2.3)
    draw(panel, data["solvers"], "seconds")
    panel.set(xlabel="terms $q$", ylabel="seconds", yscale="log")
    panel.set_ylim(bottom=panel.get_ylim()[0] / 8)
    panel.legend(loc="lower right", fontsize=7.5)
    return figure
