import json
import subprocess
import sys

import numpy as np
import pytest

from seamless_textures.core import lay_out
from seamless_textures.seamless_addon import api, cli
from seamless_textures.seamless_addon.io import images


def seamless(*arguments):
    return cli.main([str(argument) for argument in arguments])


def test_tile_says_which_file_it_took_and_layout_copies_its_tiles(source_folder, tmp_path, capsys):
    assert seamless("tile", source_folder, "-o", tmp_path / "set", "--size", 40, "--variants", 2) == 0
    assert "height: clay_height.png" in capsys.readouterr().out
    described = json.loads((tmp_path / "set/tileset.json").read_text())
    assert [sorted(tile["maps"]) for tile in described["tiles"]] == [["color", "height", "normal"]] * 2
    flags = ("--cells", "3x2", "--map", "height", "--seed", 7)
    assert seamless("layout", tmp_path / "set", "-o", tmp_path / "a.png", *flags) == 0
    expected = lay_out(api.load(tmp_path / "set"), 3, 2, map_name="height", seed=7)
    assert np.array_equal(images.read(tmp_path / "a.png"), expected)


@pytest.mark.parametrize("mesh", ["plane", "cube", "sphere", "torus"])
def test_apply_saves_one_mesh_with_a_camera_a_light_and_its_images(blender, set_folder, tmp_path, mesh):
    assert seamless("apply", set_folder, "-o", tmp_path / "a.blend", "--mesh", mesh) == 0
    assert [file.name for file in tmp_path.iterdir()] == ["a.blend"]
    blender.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    objects = {obj.type: obj for obj in blender.context.scene.objects}
    assert (sorted(objects), len(blender.data.objects)) == (["CAMERA", "LIGHT", "MESH"], 3)
    assert "BSDF_PRINCIPLED" in {node.type for node in objects["MESH"].active_material.node_tree.nodes}
    assert [bool(image.packed_file) for image in blender.data.images] == [True] * 4  # And the probe.


def test_apply_renders_a_mesh_file_that_has_no_uvs(blender, set_folder, tmp_path):
    (tmp_path / "wall.obj").write_text("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n")
    flags = ("--mesh", tmp_path / "wall.obj", "--mapping", "world", "--resolution", "64x48", "--samples", 2)
    assert seamless("apply", set_folder, "-o", tmp_path / "a.png", *flags) == 0
    middle = images.read(tmp_path / "a.png")[18:30, 26:38].astype(float)
    assert middle[..., 0].mean() > middle[..., 2].mean() + 10
    assert middle.std(axis=(0, 1)).min() > 3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("tile missing.png -o out", "missing.png does not exist"),
        ("tile page.png -o out", "page.png"),
        ("tile tiny.png -o out", "tiny.png: the source is too small"),
        ("tile {source} -o out --size 0", "--size must be at least 16"),
        ("tile {source} -o out --size 3x", "--size must be a whole number"),
        ("tile {source} -o out --variants many", "--variants must be a whole number"),
        ("tile {source} -o out --symmetry mirror", "--symmetry must be one of"),
        ("tile {source} -o {set}", "already exists"),
        ("tile {source}", "--output"),
        ("layout nowhere -o out.png", "nowhere"),
        ("layout {set} -o out.txt", "out.txt"),
        ("layout {set} -o out.png --map metallic", "metallic"),
        ("layout {set} -o {set}/color_0.png --force", "is a source"),
        ("apply {set} -o {set}/color_0.png --force", "is a source"),
        ("solid wood --slices -o out --center 1e308,0,0", "center must be three numbers of at most"),
        ("apply {set} -o out.txt", "out.txt"),
        ("apply {set} -o out.blend --scale 0", "--scale must be at least"),
        ("apply {set} -o out.blend --mesh teapot", "teapot"),
        ("apply {set} -o out.blend --mesh page.glb", "page.glb"),
        ("dance", "invalid choice"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_nothing(
    blender, source_folder, set_folder, tmp_path, monkeypatch, capfd, arguments, cause
):
    monkeypatch.chdir(tmp_path)
    for name in ("page.png", "page.glb"):
        (tmp_path / name).write_text("<html></html>")
    images.write(tmp_path / "tiny.png", np.zeros((4, 4, 3), np.uint8), color=True)
    capfd.readouterr()
    assert seamless(*(word.format(source=source_folder, set=set_folder) for word in arguments.split())) == 2
    (line,) = capfd.readouterr().err.splitlines()
    assert cause in line
    assert len(list(tmp_path.iterdir())) == 3


def test_the_command_exits_with_its_code(tmp_path):
    code = "from seamless_textures.seamless_addon.cli import run; run()"
    done = subprocess.run(
        [sys.executable, "-c", code, "layout", "no", "-o", "a.png"], cwd=tmp_path, capture_output=True
    )
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)


def test_expand_takes_the_papers_figures_and_replaces_only_its_own_files(source_folder, tmp_path):
    command = (
        "expand",
        source_folder,
        "-o",
        tmp_path,
        "--size",
        "140x100",
        "--overlap",
        "1/6",
        "--tolerance",
        "0.2%",
    )
    assert (seamless(*command), seamless(*command), seamless(*command, "--force")) == (0, 2, 0)
    assert images.read(tmp_path / "height.png").shape == (100, 140, 1)
    (tmp_path / ".seamless-files").unlink()
    assert seamless(*command, "--force") == 2


def test_shift_takes_a_set_or_an_image(source_folder, set_folder, tmp_path):
    assert seamless("shift", set_folder, "-o", tmp_path / "set") == 0
    assert not np.array_equal(
        api.load(tmp_path / "set").images("color"), api.load(set_folder).images("color")
    )
    assert seamless("shift", source_folder / "clay_color.png", "-o", tmp_path / "one", "--amount", 0) == 0
    assert np.array_equal(
        images.read(tmp_path / "one/color.png"), images.read(source_folder / "clay_color.png")
    )
    assert seamless("shift", set_folder, "-o", set_folder, "--force") == 2


@pytest.mark.parametrize(("make", "theirs"), [(api.tile, "color_3.png"), (api.expand, "color.png")])
def test_their_file_in_the_way_is_found_before_the_long_work(source_folder, tmp_path, make, theirs):
    (tmp_path / theirs).touch()
    done = []
    with pytest.raises(api.SeamlessError, match="not from an earlier run"):
        make(source_folder, tmp_path, size=48, force=True, progress=lambda part, _: done.append(part))
    assert max(done) <= 0.1
