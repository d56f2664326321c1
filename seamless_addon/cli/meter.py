"""A progress bar, for a terminal only."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ...core.progress import Progress, silent

_WIDTH = 24


@contextmanager
def meter() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield silent
        return

    def show(fraction: float, activity: str) -> None:
        bar = "#" * round(fraction * _WIDTH)
        print(
            f"\r[{bar:<{_WIDTH}}] {fraction:4.0%} {activity[:45]}\033[K", end="", file=sys.stderr, flush=True
        )

    try:
        yield show
    finally:
        print("\r\033[K", end="", file=sys.stderr, flush=True)
