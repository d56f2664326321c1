import pytest


@pytest.fixture
def blender():
    """Real bpy, with an empty file."""
    import bpy

    bpy.ops.wm.read_factory_settings(use_empty=True)
    return bpy
