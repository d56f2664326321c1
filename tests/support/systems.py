"""What a test may lack on the system that it runs on."""

import ctypes
import sys
from contextlib import suppress

import pytest

WINE = sys.platform == "win32" and hasattr(ctypes.CDLL("ntdll"), "wine_get_version")

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows")


def need_gpu():
    if WINE:
        pytest.skip("EEVEE needs a GPU, and Wine has none")


def symlink(path, target):
    """Windows grants links only to some users, and Wine pretends to make them."""
    with suppress(OSError):
        path.symlink_to(target)
    if not path.is_symlink():
        pytest.skip("this system makes no symbolic links")
