"""Ties a child Blender's life to its parent's, so that it ends even if the parent is killed."""

from __future__ import annotations

import ctypes
import os
import select
import signal
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_EXTENDED_LIMITS, _EXTENDED_LIMITS_BYTES, _KILL_ON_JOB_CLOSE = 9, 144, 0x2000
_SET_QUOTA_AND_TERMINATE = 0x0101


class Abandoned(BaseException):
    """Raised in the child when the parent has ended. Like `KeyboardInterrupt`, it is no failure to report."""


@contextmanager
def child_tied(pid: int) -> Iterator[None]:
    """Puts the child in a job object on Windows, which kills it when the parent's handle closes."""
    if sys.platform != "win32":
        yield
        return
    kernel = ctypes.WinDLL("kernel32")
    kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = ctypes.c_void_p
    job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
    child = ctypes.c_void_p(kernel.OpenProcess(_SET_QUOTA_AND_TERMINATE, False, pid))
    try:
        # The flags follow two 64-bit time limits. If Windows refuses, the work is still worth doing.
        limits = struct.pack("16xI", _KILL_ON_JOB_CLOSE).ljust(_EXTENDED_LIMITS_BYTES, b"\0")
        kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, limits, len(limits))
        kernel.AssignProcessToJobObject(job, child)
        yield
    finally:
        kernel.CloseHandle(child)
        kernel.CloseHandle(job)


@contextmanager
def parent_watched() -> Iterator[None]:
    """Raises `Abandoned` in the child, on Linux and macOS, when its standard input closes."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    def abandon(*_: object) -> None:
        signal.signal(signal.SIGIO, signal.SIG_IGN)
        raise Abandoned

    signal.signal(signal.SIGIO, abandon)
    try:
        fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(0, fcntl.F_SETFL, fcntl.fcntl(0, fcntl.F_GETFL) | os.O_ASYNC)
        if select.select([0], [], [], 0)[0]:  # It closed while this Blender was starting.
            raise Abandoned
        yield
    finally:
        signal.signal(signal.SIGIO, signal.SIG_IGN)
