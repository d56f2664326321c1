"""The quality that real photos and PBR sets must reach, by a judge from outside the project."""

import re

import numpy as np
import pytest

from seamless_textures.core import lay_out
from seamless_textures.core.errors import WarningNote
from seamless_textures.core.pixels import grey
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import sources
from support.shared import DATA, judge, needs_shared
from support.surfaces import slope_agreement

pytestmark = needs_shared

SURFACES = {
    "photos/gravel_skimage.png": "quarter",
    "photos/pebbles_usgs.jpg": "quarter",
    "photos/rust.webp": "quarter",
    "pbr/Rock031_1K-JPG": "quarter",
    "pbr/Sand_002": "quarter",
    "photos/wood_grain.webp": "half",
}


@pytest.mark.parametrize(("path", "symmetry"), SURFACES.items())
def test_four_tiles_have_no_seam_no_blur_and_little_repetition(path, symmetry):
    assert judged(path, symmetry, 4)["repetition"] <= (0.25 if symmetry == "quarter" else 0.4)


@pytest.mark.parametrize("path", ["photos/grass_skimage.png", "pbr/leaves_forest_ground_1k"])
def test_sixteen_tiles_show_no_grid(path):
    figures = judged(path, "quarter", 16)
    assert max(figures["repetition"], figures["far_grid"]) <= 0.1


@pytest.mark.parametrize(
    ("path", "said"),
    [
        ("photos/gravel_skimage.png", "Chose quarter"),
        ("photos/sand_fine_usgs.jpg", "Chose quarter"),
        ("pbr/Sand_002", "Chose half"),
        ("pbr/Metal053C", "Chose translate"),
        ("pbr/PaintedPlaster010", "Chose half"),
        ("pbr/asphalt_02", "large patches"),
        ("pbr/wooden_garage_door", "in step"),
        ("pbr/Bricks102_1K-JPG", "whole pieces"),
        ("pbr/PavingStones098", "whole pieces"),
        ("photos/cloth_weave.webp", "in step"),
        ("photos/rubble_wall.jpg", "whole pieces"),
        ("photos/wall_door.jpg", "Left out stray objects"),
        ("photos/cobblestone.jpg", "Left out stray objects.*was straightened.*whole pieces"),
        ("photos/setts_oblique.jpg", "was straightened"),
        ("photos/slabs_weeds.jpg", "A poor result"),
        ("photos/concrete_drain.jpg", "A poor result"),
    ],
)
def test_the_default_suits_the_surface_or_warns(path, said):
    notes = api.preview(DATA / path).notes
    assert re.search(said, " ".join(notes))
    assert any(isinstance(note, WarningNote) for note in notes) == ("poor" in said)


def judged(path, symmetry, variants):
    """Checks the figures that hold for any number of tiles, and returns all."""
    source = sources.load([DATA / path]).maps
    tileset = api.tile(DATA / path, size=512, variants=variants, symmetry=symmetry)
    layout = lay_out(tileset, 10, 10)
    figures = judge().score(grey(source["color"])[..., None], grey(layout)[..., None], 10, 10)
    assert figures["seam"] <= 1.3
    assert figures["mirror"] >= 0.75
    assert figures["inner_line"] <= 1.4
    assert min(figures["sharpness"], figures["softest_ring"], figures["contrast"]) >= 0.9
    if "height" in source:
        tile = tileset.tiles[0].maps
        before, after = (slope_agreement(maps["height"], maps["normal"]) for maps in (source, tile))
        assert after > before - 0.05
    return figures


def test_the_castle_bricks_lose_their_tilt():
    path = DATA / "pbr/castle_brick_broken_06_1k"
    tilt = np.hypot(*sources.load([path]).maps["normal"][..., :2].mean(axis=(0, 1)) - 127.5)
    assert tilt > 5
    for normal in api.tile(path, size=512, variants=2, symmetry="quarter").images("normal"):
        # What is left is the chance of which bricks a tile holds.
        assert np.hypot(*normal[..., :2].mean(axis=(0, 1)) - 127.5) < tilt / 3
