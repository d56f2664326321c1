import numpy as np
import pytest

from seamless_textures.core.patterns.catalogue import PATTERNS
from seamless_textures.core.ready import READY
from seamless_textures.core.solid.catalogue import SOLIDS
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.api.ready import ready_material, write_ready_library
from seamless_textures.seamless_addon.io import images
from seamless_textures.seamless_addon.io.thumbnails import sizes, thumbnail


def test_each_has_valid_options_and_a_small_thumbnail_of_its_own(blender):
    for name, entry in READY.items():
        (SOLIDS | PATTERNS)[entry.kind].chosen(entry.preset, **entry.options)
        assert (entry.cell_size is None) == (entry.kind in SOLIDS)
        assert images.read(thumbnail(name)).shape == (192, 192, 4)
    files = {file.read_bytes() for file in thumbnail("any").parent.glob("*.webp")}
    assert len(files) == len(sizes()) == len(READY) >= 12
    assert sum(map(len, files)) < 250_000


def test_one_lies_at_its_true_size(blender):
    blender.ops.mesh.primitive_cube_add()
    material = ready_material("sand")
    assert (blender.context.object.active_material, material.name) == (material, "Sand")
    assert api.cell_size(material) == pytest.approx(1.2)
    assert api.packed_bytes(material) == pytest.approx(sizes()["sand"], rel=0.1)
    with pytest.raises(api.SeamlessError, match="must be one of"):
        ready_material("cheese")


def test_the_library_holds_assets_with_previews_and_leaves_nothing_here(blender, tmp_path):
    file = write_ready_library(tmp_path / "library", names=["sand", "oak"])
    assert not [*blender.data.materials, *blender.data.images, *blender.data.node_groups]
    with blender.data.libraries.load(str(file), assets_only=True) as (there, here):
        here.materials = there.materials
    catalogs = (file.parent / "blender_assets.cats.txt").read_text()
    assert sorted(each.name for each in here.materials) == ["Oak", "Sand"]
    blender.ops.wm.open_mainfile(filepath=str(file))
    for material in blender.data.materials:
        assert tuple(material.preview.image_size) == (192, 192)
        pixels = np.reshape(material.preview.image_pixels_float[:], (-1, 4))
        assert (pixels[:, :3] <= pixels[:, 3:]).all()
        assert material.asset_data.catalog_id in catalogs
