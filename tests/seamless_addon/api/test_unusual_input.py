"""Faults known from other tools, each followed from the files given to the files written."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.patterns.catalogue import PATTERNS
from seamless_textures.core.solid.catalogue import SOLIDS
from seamless_textures.seamless_addon import api
from support.extension import BLENDER
from support.image_files import contents, noise, read_file, write_file
from support.shared import ROOT
from support.surfaces import relief

FROM_A_SOURCE = {
    "quilt": lambda source, *output, **more: api.tile(source, *output, size=32, **more),
    "cooccurrence": lambda source, *output, **more: api.tile(
        source, *output, method="cooccurrence", size=32, variants=1, **more
    ),
    "expand": lambda source, *output, **more: api.expand(source, *output, size=120, **more),
}


@pytest.mark.parametrize(("name", "depth"), [("height.png", np.uint16), ("height.exr", np.float32)])
def test_depth_and_range_reach_the_tiles(tmp_path, name, depth):
    given = noise(1, depth, (64, 64))
    api.tile(write_file(tmp_path / name, given), tmp_path / "set", size=48, variants=1)
    (written,) = map(read_file, (tmp_path / "set").glob("*_0.*"))
    assert written.dtype == depth
    assert len(np.unique(written)) > 500
    assert np.ptp(written) > 0.9 * np.ptp(given)


SCENES = """
import sys
from seamless_textures.seamless_addon import cli
tiles, small = sys.argv[1], ["--resolution", "24", "--samples", "4"]
assert cli.main(["apply", tiles, "-o", "export.glb"]) == 0
assert cli.main(["apply", tiles, "-o", "apply.png", *small]) == 0
assert cli.main(["solid", "wood", "-o", "solid.png", *small]) == 0
"""


def test_apply_solid_and_export_under_aces(blender, set_folder, tmp_path):
    aces = os.environ | {"OCIO": "ocio://cg-config-v1.0.0_aces-v1.3_ocio-v2.1"}
    done = subprocess.run(
        [sys.executable, "-c", SCENES, set_folder], env=aces, cwd=tmp_path, capture_output=True
    )
    assert (tmp_path / "solid.png").exists(), done.stderr
    for name in ("apply.png", "solid.png"):
        middle = read_file(tmp_path / name)[9:15, 9:15].astype(float)
        red, green, blue = middle.mean(axis=(0, 1))[:3]
        assert red > green > blue > 0, "clay and wood are brown, and a missing image is magenta"
        assert middle[..., 0].std() > 1
    obj = api.stage()
    api.apply(set_folder, obj)
    api.export(obj, tmp_path / "plain.glb")
    assert pictures_in(tmp_path / "export.glb") == pictures_in(tmp_path / "plain.glb") != []


def pictures_in(glb):
    return sorted(part.partition(b"IEND")[0] for part in glb.read_bytes().split(b"\x89PNG")[1:])


@pytest.mark.parametrize("generator", [*FROM_A_SOURCE, *PATTERNS, *SOLIDS, "shift"])
def test_progress_rises_and_stops_the_work_at_any_point(source_folder, set_folder, tmp_path, generator):
    def make(output, progress):
        if generator in FROM_A_SOURCE:
            FROM_A_SOURCE[generator](source_folder, output, progress=progress)
        elif generator in PATTERNS:
            api.pattern(generator, output, size=32, variants=2, progress=progress)
        elif generator in SOLIDS:
            api.solid_slices(generator, output, size=16, count=3, progress=progress)
        else:
            api.shift(set_folder, output, progress=progress)

    fractions = []
    make(tmp_path / "whole", lambda fraction, activity: fractions.append(fraction))
    assert np.diff([0, *fractions, 1]).min() > -1e-9
    assert len(set(fractions)) >= 3
    for last in (len(fractions) // 2, len(fractions)):
        calls = []

        def stop(fraction, activity, calls=calls, last=last):
            calls.append(fraction)
            if len(calls) >= last:
                raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt):
            make(tmp_path / "stopped", stop)
        assert (len(calls), [file.name for file in tmp_path.iterdir()]) == (last, ["whole"])


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("side", [1, 64])
@pytest.mark.parametrize("value", [0, 0.5])
@pytest.mark.parametrize("generator", [*FROM_A_SOURCE, "shift", "stamps", "derive"])
def test_a_flat_image_gives_a_result_or_a_refusal(tmp_path, generator, value, side):
    source = write_file(tmp_path / "flat.exr", np.full((side, side, 3), value, np.float32))
    makers = FROM_A_SOURCE | {
        "shift": api.shift_image,
        "stamps": lambda image: api.pattern("stamps", images=image, size=32, variants=1),
        "derive": lambda image: api.tile(image, size=32, derive=True),
    }
    try:
        made = makers[generator](source)
    except SeamlessError as error:
        assert "flat.exr" in str(error)
        assert side == 1 or generator == "stamps"
        return
    maps = made if isinstance(made, dict) else made.tiles[0].maps
    assert all(np.isfinite(image).all() for image in maps.values())
    if generator != "stamps":
        np.testing.assert_allclose(maps["color"], value, atol=1e-3)


def test_a_surface_named_metal_gets_no_metallic_map(tmp_path):
    maps = relief(64, 64)
    for name, image in (("Color", "color"), ("Roughness", "height"), ("Normal", "normal")):
        write_file(tmp_path / f"Metal_{name}.png", maps[image])
    assert api.tile(tmp_path, size=32, variants=1).map_names == ("color", "normal", "roughness")


def test_a_vendors_folder_gives_each_map(tmp_path):
    maps = relief(64, 64)
    write_file(tmp_path / "mud_01_diff_8k.png", maps["color"])
    write_file(tmp_path / "mud_01_Nor_8k.png", maps["normal"])
    write_file(tmp_path / "mud_01_arm_8k.png", np.full((64, 64, 3), (200, 100, 50), np.uint8))
    write_file(tmp_path / "mud_01_preview.png", noise())
    (tile,) = api.tile(tmp_path, size=32, variants=1).tiles
    assert set(tile.maps) == {"color", "normal", "ao", "roughness", "metallic"}
    assert [tile.maps[name].mean() for name in ("ao", "roughness", "metallic")] == [200, 100, 50]


IN_EACH_LANGUAGE = """
import pathlib, sys, bpy
sys.path.insert(0, ".")
from seamless_textures.seamless_addon import api
for language in ("en_US", "de_DE", "ja_JP"):
    bpy.ops.wm.read_homefile(use_empty=True)
    view = bpy.context.preferences.view
    view.language, view.use_translate_new_dataname = language, True
    assert (bpy.app.translations.pgettext_data("Cube") == "Cube") == (language == "en_US")
    folder, obj = pathlib.Path(language), api.stage("cube", resolution=16, samples=1)
    for mapping in ("uv", "world", "face"):
        api.apply("set", obj, mapping=mapping)
        api.write_scene(folder / f"{mapping}.png")
    api.export(obj, folder / "a.glb")
    api.solid("marble", obj)
    api.bake(obj, folder / "baked", size=16)
"""


@pytest.mark.application  # The bpy wheel has no translations.
def test_blender_in_german_and_japanese(set_folder, tmp_path):
    shutil.copytree(set_folder, tmp_path / "set")
    for package in ("core", "seamless_addon"):
        shutil.copytree(ROOT / package, tmp_path / "seamless_textures" / package)
    flags = ["-b", "--factory-startup", "--python-exit-code", "1", "--python-expr", IN_EACH_LANGUAGE]
    done = subprocess.run([BLENDER, *flags], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    english, *others = (
        [pictures_in(folder / "a.glb"), *map(read_file, sorted(folder.rglob("*.png")))]
        for folder in (tmp_path / "en_US", tmp_path / "de_DE", tmp_path / "ja_JP")
    )
    assert len(english) > 4
    np.testing.assert_equal(others, [english] * 2)


def test_exposure_and_view_change_no_texture(blender, source_folder, tmp_path):
    def written(folder, view, exposure):
        blender.ops.wm.read_homefile(use_empty=True)
        obj, settings = api.stage("cube"), blender.context.scene.view_settings
        settings.view_transform, settings.exposure = view, exposure
        tiles = api.tile(source_folder, folder / "set", size=32, variants=1)
        for ending in ("png", "exr", "jpg", "tga"):
            api.layout(tiles, 2, folder / f"laid.{ending}")
        api.apply(tiles, obj)
        api.bake(obj, folder / "baked", size=16)
        found = contents(folder)
        api.export(obj, folder / "a.glb")
        return found, pictures_in(folder / "a.glb")

    assert written(tmp_path / "agx", "AgX", 2) == written(tmp_path / "plain", "Standard", 0)
