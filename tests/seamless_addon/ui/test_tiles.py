from pathlib import Path

import numpy as np
import pytest

from seamless_textures.core.generators.catalogue import AutomaticOptions
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images
from seamless_textures.seamless_addon.ui.shared import looking, messages, previews, properties
from support import surfaces
from support.image_files import contents, noise, write_file
from support.masonry import wall


@pytest.fixture
def photo(tmp_path):
    return str(write_file(tmp_path / "photo.png", noise(size=(96, 96))))


def test_untouched_settings_are_the_default_options(addon):
    values = properties.values(addon.context.scene.seamless.tiles, AutomaticOptions)
    assert AutomaticOptions(**values) == AutomaticOptions()


def test_arguments_override_the_panel_for_one_call_and_match_the_api(addon, photo, tmp_path):
    settings = addon.context.scene.seamless.tiles
    settings.source, settings.size, settings.variants, settings.seed = photo, "64", 2, 5
    for name, given in {"given": {"seed": 0}, "panel": {}}.items():
        assert addon.ops.seamless.tile(output=str(tmp_path / name), **given) == {"FINISHED"}
        made = api.load(addon.context.scene.seamless.tileset)
        expected = api.tile([photo], size=64, variants=2, seed=given.get("seed", 5))
        assert len(made.tiles) == 2
        assert np.array_equal(made.tiles[1].maps["color"], expected.tiles[1].maps["color"])


def test_a_set_with_no_output_goes_to_a_fresh_folder(addon, photo, tmp_path):
    def folder(source):
        addon.ops.seamless.tile(source=source, size="48", variants=1)
        return Path(addon.context.scene.seamless.tileset)

    assert folder(photo).is_relative_to(tmp_path / "profile")
    addon.ops.wm.save_as_mainfile(filepath=str(tmp_path / "floor.blend"))
    assert folder("//photo.png") == tmp_path / "seamless/photo_tiles"
    assert folder("//photo.png") == tmp_path / "seamless/photo_tiles_2"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"source": ""}, "Choose a source"),
        ({"source": "missing.png"}, "missing.png"),
        ({"source": "//photo.png"}, "not been saved"),
        ({"size": "big"}, "size must be"),
        ({"variants": 0}, "variants must be at least 1"),
        ({"patch": 3}, "patch must be at least"),
    ],
)
def test_bad_input_is_reported_and_leaves_nothing(addon, photo, tmp_path, arguments, message):
    before = contents(tmp_path)
    with pytest.raises(RuntimeError, match=message) as report:
        addon.ops.seamless.tile(**{"source": photo, **arguments})
    assert "Traceback" not in str(report.value)
    assert contents(tmp_path) == before
    assert not addon.data.images
    assert not addon.context.scene.seamless.tileset


def test_the_panels_replace_does_not_reach_another_folder(addon, photo, tmp_path):
    addon.context.scene.seamless.tiles.force = True
    arguments = {"source": photo, "output": str(tmp_path / "set"), "size": "48", "variants": 1}
    addon.ops.seamless.tile(**arguments)
    with pytest.raises(RuntimeError, match="already exists"):
        addon.ops.seamless.tile(**arguments)
    assert addon.ops.seamless.tile(**arguments, force=True) == {"FINISHED"}


def test_an_image_in_the_file_is_a_source(addon, photo, tmp_path):
    addon.context.scene.seamless.tiles.source = photo
    addon.data.images.new("Paint", 64, 64).generated_color = (1, 0, 0, 1)
    addon.ops.seamless.tile(image="Paint", output=str(tmp_path / "out"), size="32", variants=1)
    assert (api.load(tmp_path / "out").tiles[0].maps["color"] == (255, 0, 0)).all()
    with pytest.raises(RuntimeError, match='no image "Gone"'):
        addon.ops.seamless.tile(image="Gone")


def test_a_click_on_a_runner_up_takes_it_for_this_source_only(addon, tmp_path):
    blender, settings = addon, addon.context.scene.seamless
    images.write(wall_file := tmp_path / "wall.png", wall()["color"], color=True)
    settings.tiles.source = str(wall_file)
    blender.ops.seamless.preview()
    assert previews.has_candidates("seamless.tile") and "half" in previews.shown()
    assert looking.notes()[0].startswith("Found 48 whole pieces")
    settings.tiles.candidate = "quarter"
    blender.ops.seamless.tile(output=str(tmp_path / "set"), apply=False)
    made = api.load(tmp_path / "set")
    assert (made.symmetry, made.pieces) == ("quarter", None)
    assert "A poor result" in messages.kept("seamless.tile")[0]
    settings.tiles.source = str(tmp_path / "another.png")
    assert settings.tiles.candidate == "auto"


def test_more_photos_join_the_source_until_another_is_chosen(addon, tmp_path):
    blender, settings = addon, addon.context.scene.seamless
    for seed in range(2):
        images.write(tmp_path / f"IMG_10{seed}.png", surfaces.photo(seed=seed), color=True)
    blender.ops.seamless.add_photos(
        directory=str(tmp_path), files=[{"name": f"IMG_10{n}.png"} for n in range(2)]
    )
    blender.ops.seamless.tile(output=str(tmp_path / "set"), size="64", apply=False)
    assert len(api.load(tmp_path / "set").origin["source"]["inputs"]) == 2
    settings.tiles.source = str(tmp_path / "IMG_101.png")
    assert not settings.tiles.more_photos
