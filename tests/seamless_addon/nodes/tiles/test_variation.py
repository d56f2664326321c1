"""Large-scale variation, in real renders."""

import numpy as np
import pytest

from seamless_textures.core import Tile, TileSet
from seamless_textures.seamless_addon import api, cli
from seamless_textures.seamless_addon.nodes.tiles.record import group_node
from seamless_textures.seamless_addon.nodes.tiles.variation import AMOUNTS
from support.render import add_floor, look_at, render, shade

BROWN = (0.3, 0.2, 0.1)


def floor(mapping="uv", color=BROWN, output="Color", **options):
    """32 x 32 cells of one colour, in view."""
    maps = {"color": np.full((8, 8, 3), color, np.float32), "roughness": np.full((8, 8, 1), 0.5, np.float32)}
    obj = add_floor()
    material = api.apply(TileSet([Tile(maps)], "quarter"), obj, mapping=mapping, scale=32, **options)
    look_at(span=0.99)
    return obj, group_node(shade(material, output)).inputs


@pytest.mark.parametrize("mapping", ["uv", "world", "face"])
def test_it_is_off_until_raised_and_follows_size_and_seed(blender, mapping):
    _, inputs = floor(mapping)
    off = render()
    assert np.ptp(off, axis=(0, 1)).max() < 1e-6
    assert off[0, 0] == pytest.approx(BROWN, abs=1e-3)
    inputs["Brightness Variation"].default_value = 0.5
    gain = render() / off
    assert np.ptp(gain, axis=2).max() < 1e-4
    assert 0.05 < gain.std() < 0.2
    assert gain.mean() == pytest.approx(1, abs=0.08)
    inputs["Seed"].default_value = 2**23 - 1
    other = render() / off
    assert abs(np.corrcoef(gain.ravel(), other.ravel())[0, 1]) < 0.5
    inputs["Variation Size"].default_value = 2
    assert np.diff(render() / off, axis=0).std() > 1.5 * np.diff(other, axis=0).std()


@pytest.mark.parametrize(("mapping", "sticks"), [("uv", True), ("face", True), ("world", False)])
def test_it_moves_with_the_mesh_where_tiles_do(blender, mapping, sticks):
    obj, _ = floor(mapping, brightness_variation=1)
    before = render()
    obj.location.x = 3
    for vertex in obj.data.vertices:
        vertex.co.y += 2
    look_at((3.5, 2.5, 0), span=0.99)
    assert (np.abs(render() - before).max() < 1e-3) == sticks


def test_colour_drifts_in_hue_and_stays_a_reflectance(blender):
    _, inputs = floor(color=(0.95, 0.5, 0.01), color_variation=1)
    image = render()
    assert (image[..., 0] / image[..., 1]).std() > 0.03
    inputs["Brightness Variation"].default_value = 1
    image = render()
    assert 0 <= image.min() <= image.max() <= 1 + 1e-6


def test_roughness_drifts(blender):
    floor(output="Roughness", roughness_variation=0.5)
    image = render()
    assert 0.03 < image.std() < 0.12
    assert image.mean() == pytest.approx(0.5, abs=0.05)


def test_eevee_draws_what_cycles_does(blender):
    floor("face", brightness_variation=1, color_variation=1)
    assert np.abs(render("eevee") - render()).mean() < 0.003


@pytest.mark.parametrize("amount", AMOUNTS)
def test_export_says_that_it_leaves_variation_out(blender, amount):
    obj, inputs = floor()
    assert api.export_notes(obj) == []
    inputs[amount].default_value = 0.2
    assert "leaves out" in api.export_notes(obj)[0]


def test_the_command_line_says_so_too(blender, set_folder, tmp_path, capsys):
    assert (
        cli.main(["apply", str(set_folder), "-o", str(tmp_path / "a.obj"), "--color-variation", "1/2"]) == 0
    )
    assert "leaves out the large-scale variation" in capsys.readouterr().out
