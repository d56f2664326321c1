"""How long work tells its caller where it is."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called with the fraction done and what is being done. It may raise to stop the work."""


def silent(fraction: float, activity: str) -> None:
    """Does nothing: it is the `Progress` of a caller who does not watch."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """Returns the `Progress` for a step that takes up `start` to `end` of the whole."""
    return lambda fraction, activity: progress(start + fraction * (end - start), activity)
