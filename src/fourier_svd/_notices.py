"""Warnings that point at the caller's line, and the one for a call that will take long."""

import inspect
import warnings

LONG = 600.0  # seconds


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def duration(seconds: float, advice: str) -> None:
    """Warn before long work. The estimates are rough: their constants were measured on one x86 server."""
    if seconds > LONG:
        warn(f"this will take roughly {in_words(seconds)}: {advice}")


def in_words(seconds: float) -> str:
    units = {"years": 365 * 86400, "days": 86400, "hours": 3600, "minutes": 60}
    name = next((name for name, unit in units.items() if seconds >= 2 * unit), "minutes")
    return f"{float(f'{seconds / units[name]:.1g}'):,.0f} {name}"
