"""A progress bar, for a terminal only."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ...core.progress import Progress, silent

_WIDTH = 24


def _columns() -> int:
    """Returns the terminal's width, since a line that wraps could not be written over."""
    with suppress(OSError, ValueError):
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    return 80


def _overwrite(line: str) -> None:
    """Writes over the current line, with spaces: Windows' older console knows no escape codes."""
    print(f"\r{line:<{_columns() - 1}}\r", end="", file=sys.stderr, flush=True)


def clear() -> None:
    """Makes the bar give way to a line of text."""
    if sys.stderr.isatty():
        _overwrite("")


@contextmanager
def meter() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield silent
        return

    def show(fraction: float, activity: str) -> None:
        bar = "#" * round(fraction * _WIDTH)
        line = f"[{bar:<{_WIDTH}}] {fraction:4.0%} {activity}"[: _columns() - 1]
        _overwrite(line)

    try:
        yield show
    finally:
        clear()
