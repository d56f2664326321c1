"""Enabling the installed extension in a Blender that has just started."""

import os
from unittest.mock import patch

from benchmarks.harness import Figure, call, timed
from support.extension import build


def enable(archive):
    import bpy

    if archive:
        bpy.ops.extensions.package_install_files(
            filepath=archive, repo="user_default", enable_on_install=False
        )
    return timed(lambda: bpy.ops.preferences.addon_enable(module="bl_ext.user_default.seamless_textures"))


def figures(folder):
    archive = str(build(folder))
    with patch.dict(os.environ, BLENDER_USER_RESOURCES=str(folder), PYTHONDONTWRITEBYTECODE=""):
        first = min(call(enable, archive).seconds for _ in range(3))
        later = min(call(enable, None).seconds for _ in range(3))
    yield Figure("Enabling the add-on for the first time, which compiles it", first, "s")
    yield Figure("Enabling the add-on", later, "s", 0.2)
