import os
import sys

import pytest

from support.extension import BLENDER

# Set before numpy loads. Idle BLAS threads spin, and starve the other test processes.
for library in ("OPENBLAS", "MKL"):
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")

if sys.platform == "win32":
    import bpy

    # No other OpenImageIO loads beside Blender's own.
    bpy.utils.expose_bundled_modules()


@pytest.fixture
def blender():
    """Real bpy, with an empty file."""
    import bpy

    bpy.ops.wm.read_factory_settings(use_empty=True)
    return bpy


def pytest_runtest_setup(item):
    if item.get_closest_marker("application") and not BLENDER:
        pytest.skip("needs the real application: set BLENDER to its path")


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main():
    """The 4.2 wheel can crash as it shuts down, which would hide the verdict."""
    code = yield
    if "bpy" in sys.modules and sys.modules["bpy"].app.version < (4, 3):
        sys.stdout.flush()
        os._exit(code)
    return code
