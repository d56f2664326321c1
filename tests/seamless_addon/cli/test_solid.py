import numpy as np
import pytest

from seamless_textures.core.solid.catalogue import SOLIDS
from seamless_textures.seamless_addon import api, cli
from seamless_textures.seamless_addon.io import images


def solid(output, *flags, kind="marble"):
    return cli.main(["solid", kind, "-o", str(output), *flags])


@pytest.mark.parametrize("kind", SOLIDS)
def test_a_saved_scene_carries_its_volumes_exactly(blender, tmp_path, kind):
    assert solid(tmp_path / "out.blend", "--mesh", "torus", "--seed", "2", kind=kind) == 0
    blender.ops.wm.open_mainfile(filepath=str(tmp_path / "out.blend"))
    assert sorted(obj.type for obj in blender.data.objects) == ["CAMERA", "LIGHT", "MESH"]
    assert len(blender.data.images) in (1, 2)
    for image in blender.data.images:
        assert image.packed_file and image.colorspace_settings.is_data and not image.use_half_precision
    assert (tmp_path / "out.blend").stat().st_size < 20e6


def test_a_photo_gives_a_stone_its_colours(tmp_path, capsys):
    photo = np.zeros((8, 8, 3), np.uint8) + np.uint8((200, 60, 40))
    images.write(tmp_path / "stone.png", photo, color=True)
    flags = ["--slices", "--size", "8", "--mottle", "0", "--photo"]
    assert solid(tmp_path / "cut", *flags, str(tmp_path / "stone.png"), kind="granite") == 0
    assert np.array_equal(images.read(tmp_path / "cut" / "color.png"), photo)
    assert solid(tmp_path / "none", *flags, str(tmp_path / "lost.png"), kind="granite") == 2
    assert "lost.png" in capsys.readouterr().err
    assert not (tmp_path / "none").exists()


def test_slices_are_those_of_the_api(tmp_path):
    assert solid(tmp_path / "cuts", "--slices", "--size", "16x8", "--count", "2", "--preset", "green") == 0
    expected = api.solid_slices("marble", preset="green", size=(16, 8), count=2)
    assert len(expected) == 6
    for name, image in expected.items():
        assert np.array_equal(images.read(tmp_path / "cuts" / f"{name}.png"), image)


def test_a_baked_plane_is_the_slice_through_it(blender, tmp_path):
    flags = ("--preset", "paper", "--relief", "0.01")
    assert solid(tmp_path / "maps", "--bake", "--mesh", "plane", "--size", "128", *flags) == 0
    expected = api.solid_slices("marble", preset="paper", size=128, normal=(0, 0, 1))
    for name in ("color", "height"):
        baked = images.read(tmp_path / "maps" / f"{name}.png").astype(float)
        assert abs(baked - expected[name]).mean() < 0.1 * expected[name].std()
    assert (tmp_path / "maps" / "normal.png").exists()


@pytest.mark.parametrize(
    ("output", "flags", "message"),
    [
        ("out.blend", ("--direction", "0,0,0"), "direction must not be zero"),
        ("out.blend", ("--depth", "30"), "--depth must be at most"),
        ("out.blend", ("--shift", "nan"), "--shift must be a finite"),
        ("out.png", ("--count", "3"), "--count needs --slices"),
        ("out", ("--slices", "--mesh", "torus"), "--mesh does not go with --slices"),
        ("out.txt", (), "must end in"),
    ],
)
def test_bad_input_leaves_nothing(blender, tmp_path, capsys, output, flags, message):
    assert solid(tmp_path / output, *flags) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
    assert not blender.data.node_groups
