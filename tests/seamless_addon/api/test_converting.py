import bpy
import numpy as np
import pytest

from seamless_textures.core.maps.normals import flip_green
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images
from seamless_textures.seamless_addon.nodes.conversion.swap import stand_ins
from support.artists import artist_material
from support.render import add_floor, add_sun, look_at, render
from support.surfaces import photo, relief

pytestmark = pytest.mark.usefixtures("blender")


def state(material):
    tree = material.node_tree
    return (
        {node.name: tuple(node.location) for node in tree.nodes},
        {(a.from_node.name, a.from_socket.name, a.to_node.name, a.to_socket.identifier) for a in tree.links},
        [key for node in tree.nodes for key in node.keys()],  # noqa: SIM118
        sorted(
            block.name for block in [*bpy.data.images, *bpy.data.node_groups] if "Render" not in block.name
        ),
    )


def glow(material, socket):
    """Renders what one of the artist's inputs is given."""
    tree = material.node_tree
    surface = tree.nodes["Material Output"].inputs["Surface"]
    before = surface.links[0].from_socket
    tree.links.new(socket.links[0].from_socket, surface)
    picture = render(size=192)
    tree.links.new(before, surface)
    return picture


def grain(picture):
    """Steps over spread, along x and y: it doubles when things are half the size."""
    grey = picture.mean(axis=2)
    return np.array([np.diff(grey, axis=axis).std() / grey.std() for axis in (1, 0)])


def staged(maps, **settings):
    material = artist_material(maps, **settings)
    add_floor(material)
    look_at()
    return material, material.node_tree.nodes


@pytest.mark.parametrize("options", [{}, {"size": 48}, {"size": "80x40", "symmetry": "half"}])
def test_the_mean_and_the_scale_are_kept(options):
    material, nodes = staged({"color": photo(144, 96)}, scale=(1.3, 2, 1))
    before = glow(material, nodes["Principled BSDF"].inputs["Base Color"])
    api.make_seamless(material, **options)
    after = glow(material, nodes["Principled BSDF"].inputs["Base Color"])
    assert after.mean(axis=(0, 1)) == pytest.approx(before.mean(axis=(0, 1)), rel=0.05)
    assert grain(after) == pytest.approx(grain(before), rel=0.12)
    assert np.corrcoef(before[:96].ravel(), before[96:].ravel())[0, 1] > 0.99
    assert np.corrcoef(after[:96, :, 1].ravel(), after[96:, :, 1].ravel())[0, 1] < 0.4


@pytest.mark.parametrize("directx", [False, True])
def test_turned_tiles_are_lit_from_the_same_side(directx):
    maps = relief(96, 96)
    maps["normal"] = flip_green(maps["normal"]) if directx else maps["normal"]
    material, nodes = staged(maps, directx=directx)
    nodes["Principled BSDF"].inputs["Specular IOR Level"].default_value = 0
    add_sun((0.5, 1, 1))

    def lighting():
        height = glow(material, nodes["Displacement"].inputs["Height"])[..., 0]
        color = glow(material, nodes["Principled BSDF"].inputs["Base Color"])[..., 0]
        light = render(size=192)[..., 0] / color
        down, right = np.gradient(height)
        return np.corrcoef((down - 0.5 * right).ravel(), light.ravel())[0, 1], light.mean()

    before = lighting()
    notes = api.make_seamless(material, symmetry="quarter", size=64)
    after = lighting()
    assert ("DirectX" in notes[1]) == directx
    assert min(before[0], after[0]) > 0.7
    assert after[1] == pytest.approx(before[1], rel=0.03)


def test_packed_channels_and_alpha_get_the_colours_cuts():
    color = photo(96, 96)
    packed = np.dstack([color[..., 0], color[..., 1], 255 - color[..., 1]])
    material, nodes = staged({"color": np.dstack([color, color[..., 1]]), "orm": packed})
    inputs = nodes["Principled BSDF"].inputs
    material.node_tree.links.new(nodes["color"].outputs["Alpha"], inputs["Alpha"])
    before = glow(material, inputs["Roughness"])
    api.make_seamless(material)
    rough, metal, alpha = (glow(material, inputs[name]) for name in ("Roughness", "Metallic", "Alpha"))
    assert rough.mean() == pytest.approx(before.mean(), rel=0.04)
    assert rough.std() > 0.05
    assert np.abs(rough + metal - 1).max() < 0.01
    assert np.abs(rough - alpha).max() < 0.01


@pytest.mark.parametrize(("depth", "space"), [("u1", "Non-Color"), ("u2", "sRGB"), ("u2", "Non-Color")])
def test_any_depth_and_colour_space_looks_the_same(depth, space):
    grey = photo(64, 64)[..., :1].astype(depth) * (257 if depth == "u2" else 1)
    material, nodes = staged({"color": grey})
    nodes["color"].image.colorspace_settings.name = space
    before = glow(material, nodes["Principled BSDF"].inputs["Base Color"])
    api.make_seamless(material)
    after = glow(material, nodes["Principled BSDF"].inputs["Base Color"])
    assert after.mean() == pytest.approx(before.mean(), rel=0.06)


def test_unsaved_paint_is_used():
    material, nodes = staged({"color": photo(64, 64)})
    nodes["color"].image = bpy.data.images.new("Painted", 64, 64)
    nodes["color"].image.pixels.foreach_set(np.tile(np.float32([0, 1, 0, 1]), 64 * 64))
    api.make_seamless(material)
    assert glow(material, nodes["Hue"].inputs["Color"]).mean(axis=(0, 1)) == pytest.approx(
        (0, 1, 0), abs=0.01
    )


def test_revert_is_exact_after_saving_and_reopening(tmp_path):
    material, _ = staged(relief(64, 64) | {"orm": photo(32, 32)})
    before = state(material)
    api.make_seamless(material)
    assert len(stand_ins(material)) == 1
    assert not any(link.from_node.type == "TEX_IMAGE" for link in material.node_tree.links)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "floor.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "floor.blend"))
    api.revert_seamless("Artist")
    assert state(bpy.data.materials["Artist"]) == before


def test_revert_spares_a_copy_and_remakes_a_deleted_node():
    material, nodes = staged({"color": photo(64, 64)})
    image = nodes["color"].image
    api.make_seamless(material)
    copy = material.copy()
    nodes.remove(nodes["color"])
    api.revert_seamless(material)
    assert nodes["Hue"].inputs["Color"].links[0].from_node.image == image
    assert stand_ins(copy)[0].node_tree
    api.revert_seamless(copy)
    assert (list(bpy.data.images), list(bpy.data.node_groups)) == ([image], [])


def test_a_painted_mask_stays():
    material, nodes = staged({"color": photo(64, 64)})
    mask, mix = nodes.new("ShaderNodeTexImage"), nodes.new("ShaderNodeMixRGB")
    mask.image = images.pack("Dirt", photo(32, 32), color=False)
    material.node_tree.links.new(mask.outputs[0], mix.inputs[0])
    material.node_tree.links.new(nodes["Hue"].outputs[0], mix.inputs[1])
    material.node_tree.links.new(mix.outputs[0], nodes["Principled BSDF"].inputs["Base Color"])
    assert api.make_seamless(material)[-1] == 'left as it is: image "Dirt" is a mask'
    assert mask.outputs[0].is_linked


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        (lambda: ("projection", "BOX"), "Box projection"),
        (lambda: ("extension", "CLIP"), "does not repeat"),
        (lambda: ("image", None), "no Image Texture"),
        (lambda: ("image", bpy.data.images.new("Tiny", 8, 8)), "too small"),
        (lambda: ("image", bpy.data.images.new("Skin", 32, 32, tiled=True)), "UDIM"),
    ],
)
def test_what_cannot_be_converted_changes_nothing(setting, cause):
    material, nodes = staged({"color": photo(64, 64)})
    setattr(nodes["color"], *setting())
    before = state(material)
    with pytest.raises(api.SeamlessError, match=f'material "Artist".*{cause}'):
        api.make_seamless(material)
    with pytest.raises(api.SeamlessError, match="nothing to revert"):
        api.revert_seamless(material)
    assert state(material) == before
