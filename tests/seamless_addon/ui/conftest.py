import pytest

import seamless_textures


@pytest.fixture
def addon(blender, tmp_path, monkeypatch):
    """bpy with the add-on enabled, an empty profile and a selected plane."""
    (tmp_path / "profile").mkdir()
    monkeypatch.setenv("BLENDER_USER_RESOURCES", str(tmp_path / "profile"))
    blender.ops.mesh.primitive_plane_add()
    seamless_textures.register()
    yield blender
    seamless_textures.unregister()
