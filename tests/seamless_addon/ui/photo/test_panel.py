import pytest

from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.ui.shared import photo_marks
from support.image_files import noise, write_file


@pytest.fixture
def settings(addon, tmp_path):
    settings = addon.context.scene.seamless.tiles
    settings.source = str(write_file(tmp_path / "photo.png", noise(size=(96, 96))))
    settings.size, settings.variants = "32", 1
    settings.crop, settings.mask_shapes = "0,0,80,80", "stroke 4,5,5,9,9"
    return settings


def test_the_panels_marks_apply_to_its_own_source_only(addon, settings, tmp_path):
    def crop(**arguments):
        addon.ops.seamless.tile(**arguments)
        return api.load(addon.context.scene.seamless.tileset).origin["options"]["crop"]

    other = str(write_file(tmp_path / "other.png", noise(size=(64, 64))))
    assert crop() == "0,0,80,80"
    assert crop(source=other) is None
    assert crop(source=other, crop="1,1,60,60") == "1,1,60,60"


def test_marks_go_when_cleared_or_with_their_photo(addon, settings, tmp_path):
    addon.ops.seamless.clear_marks(marks="mask")
    settings.source = f"{tmp_path}/./photo.png"
    assert (settings.crop, settings.mask_shapes) == ("0,0,80,80", "")
    settings.source = str(tmp_path / "other.png")
    assert settings.crop == ""


def test_showing_the_source_again_leaves_one_image(addon, settings):
    addon.ops.seamless.show_source()
    addon.ops.seamless.show_source()
    shown = [image for image in addon.data.images if photo_marks.SOURCE_KEY in image]
    assert [tuple(image[photo_marks.SIZE_KEY]) for image in shown] == [(96, 96)]


def test_a_shown_source_that_the_artist_put_to_use_is_kept(addon, settings):
    addon.ops.seamless.show_source()
    texture = addon.data.textures.new("Mine", "IMAGE")
    texture.image = addon.data.images["photo source"]
    addon.ops.seamless.show_source()
    assert texture.image is not None
