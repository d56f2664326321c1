"""Keeps what Blender's C code prints away from the user's terminal."""

from __future__ import annotations

import ctypes
import io
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress


@contextmanager
def captured() -> Iterator[list[str]]:
    """Diverts standard output and error. The list holds their lines once the block has ended."""
    lines: list[str] = []
    printed = io.StringIO()
    with tempfile.TemporaryFile() as sink:
        with ExitStack() as restore:
            _flush()
            for stream in (1, 2):
                with suppress(OSError):  # A windowed process may have no such stream.
                    saved = os.dup(stream)
                    restore.callback(os.close, saved)
                    restore.callback(os.dup2, saved, stream)
                    os.dup2(sink.fileno(), stream)
            # On a Windows console, Python's own streams fail once their descriptors lead to a file.
            restore.enter_context(redirect_stdout(printed))
            restore.enter_context(redirect_stderr(printed))
            restore.callback(_flush)
            yield lines
        sink.seek(0)
        lines += (sink.read().decode(errors="replace") + printed.getvalue()).splitlines()


def _flush() -> None:
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError, ValueError):  # A closed console or pipe is no reason to stop the work.
            stream.flush()
    ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)
