import numpy as np
import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.pixels import srgb_to_linear, to_float
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import image_blocks, images, sources
from support.image_files import noise, write_file


def painted(blender, name, image, space=None):
    block = blender.data.images.new(name, *image.shape[1::-1], alpha=True, float_buffer=image.itemsize > 1)
    if space:
        block.colorspace_settings.name = space
    opaque = np.dstack([to_float(image), np.ones(image.shape[:2], np.float32)])
    block.pixels.foreach_set(opaque[::-1, :, :4].ravel())
    return block


def state(block):
    return block.pixels[:], block.is_dirty, block.colorspace_settings.name, block.alpha_mode, block.source


@pytest.mark.parametrize(("channels", "depth"), [(3, np.uint8), (4, np.uint8), (3, np.float32)])
def test_unsaved_paint_is_read_and_left_alone(blender, channels, depth):
    block = painted(blender, "a", noise(channels, depth))
    before = state(block)
    np.testing.assert_array_equal(image_blocks.read(block, color=True), noise(channels, depth))
    assert (state(block), list(blender.data.images)) == (before, [block])


def test_bytes_of_another_space_are_converted_for_colour_only(blender):
    block = painted(blender, "a", noise(), "Linear Rec.709")
    np.testing.assert_allclose(image_blocks.read(block, color=True), to_float(noise()), atol=1e-4)
    np.testing.assert_array_equal(image_blocks.read(block, color=False), noise())
    red = painted(blender, "b", np.full((2, 2, 3), (255, 0, 0), np.uint8), "Display P3")
    np.testing.assert_allclose(image_blocks.read(red, color=True)[0, 0], [1.225, -0.042, -0.020], atol=2e-3)


def test_a_packed_deep_file_left_at_srgb(blender, tmp_path):
    image = noise(4, np.uint16) | np.uint16([0, 0, 0, 0x8000])
    block = blender.data.images.load(str(path := write_file(tmp_path / "a.png", image)))
    block.pack()
    path.unlink()
    np.testing.assert_allclose(image_blocks.read(block, color=False).astype(int), image, atol=16)
    linear = srgb_to_linear(to_float(image[..., :3]))
    np.testing.assert_allclose(image_blocks.read(block, color=True)[..., :3], linear, atol=1e-3)


def test_reading_a_file_leaves_the_artists_image_of_it_alone(blender, tmp_path):
    block = blender.data.images.load(str(path := write_file(tmp_path / "a.png", noise())))
    block.pixels[0] = 0.25
    before = state(block)
    np.testing.assert_array_equal(images.read(path), noise())
    assert (state(block), list(blender.data.images)) == (before, [block])


def test_images_are_matched_by_name_or_by_key(blender, tmp_path):
    color, gloss = (
        painted(blender, "a/b_col.png.001", noise(size=(48, 48))),
        painted(blender, "a/b_gloss", noise(size=(48, 48)) * 0),
    )
    source = sources.load([gloss, color])
    assert source.notes == (
        'color: image "a/b_col.png.001"',
        'roughness: image "a/b_gloss", inverted from gloss',
    )
    assert (source.maps["roughness"] == 255).all()
    given = {"ao": write_file(tmp_path / "x.png", noise(1)), "color": gloss}
    made = api.tile(given, tmp_path / "out", size=16, variants=1)
    assert made.origin["source"] == {"maps": {"color": {"image": "a/b_gloss"}, "ao": {"file": "../x.png"}}}
    assert not made.tiles[0].maps["color"].any()


def test_what_cannot_be_read_is_named(blender):
    lost, gone, first, second = (blender.data.images.new(name, 8, 8) for name in ("lost", "gone", "a", "a"))
    lost.source, lost.filepath = "FILE", "//nowhere.png"
    blender.data.images.remove(gone)
    for given, cause in [
        (lost, 'image "lost" has no pixels'),
        (gone, "has been removed"),
        (blender.data.images.new("udim", 8, 8, tiled=True), "has UDIM tiles"),
        ({"colour": first}, "there is no map 'colour'"),
        ([first, second], 'different surfaces.*image "a.001", image "a"'),
    ]:
        with pytest.raises(SeamlessError, match=cause):
            api.tile(given)
