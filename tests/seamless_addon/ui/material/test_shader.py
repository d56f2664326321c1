import numpy as np
import pytest

from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.nodes.arrange import box_of
from support.artists import artist_material
from support.surfaces import photo


@pytest.fixture
def material(addon):
    made = addon.context.object.active_material = artist_material({"color": photo(64, 64)})
    return made


def test_one_click_converts_and_one_reverts(addon, material):
    addon.ops.seamless.make_seamless()
    assert material.node_tree.nodes["Hue"].inputs["Color"].links[0].from_node.type == "GROUP"
    addon.ops.seamless.revert_seamless()
    assert not addon.data.node_groups


def test_groups_are_added_with_nothing_left_over(addon, material, set_folder):
    addon.context.scene.seamless.tileset = str(set_folder)
    for kind, count in (("shift", 2), ("wood", 4), ("tiles", 1)):
        addon.ops.seamless.add_nodes(kind=kind)
        added = [node for node in material.node_tree.nodes if node.select]
        assert len(added) == count
    assert "Vector" in added[0].inputs
    assert list(addon.data.materials) == [material]
    assert all(group.users for group in addon.data.node_groups)


@pytest.mark.parametrize("mapping", ["uv", "world"])
def test_the_tiles_of_another_material_are_added(addon, material, set_folder, mapping):
    other = api.material(set_folder, mapping=mapping)
    addon.ops.seamless.add_nodes(source=other.name)
    (added,) = (node for node in material.node_tree.nodes if node.select)
    assert {"Vector", "Scale", "Seed"} <= set(added.inputs.keys())
    assert set(addon.data.materials) == {material, other}


def test_an_asset_has_a_preview_and_tags(addon, material):
    addon.ops.seamless.mark_asset(tags="clay, floor", description="Dry")
    assert [tag.name for tag in material.asset_data.tags] == ["seamless", "clay", "floor"]
    assert material.asset_data.description == "Dry"
    pixels = np.reshape(material.preview.image_pixels_float[:], (256, 256, 4))
    red, _, blue, alpha = pixels[100:156, 100:156].mean(axis=(0, 1))
    assert (red > blue + 0.03, alpha, pixels[0, 0, 3]) == (True, 1, 0)
    assert [len(getattr(addon.data, kind)) for kind in ("scenes", "objects", "materials", "meshes")] == [
        1
    ] * 4


def test_no_nodes_or_frames_overlap(addon, material, set_folder):
    api.make_seamless(material)
    made = [api.apply(set_folder, mapping=mapping) for mapping in ("uv", "world", "face")]
    made += [api.solid(kind) for kind in ("marble", "wood")]
    for tree in [*addon.data.node_groups, *(each.node_tree for each in (material, *made))]:
        boxes = [(node.parent, box_of(node)) for node in tree.nodes]
        for place, (parent, box) in enumerate(boxes):
            assert not any(box.overlaps(other) for own, other in boxes[:place] if own == parent), tree.name
