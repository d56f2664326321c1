import numpy as np
import pytest

from seamless_textures.core import SeamlessError, Tile, TileSet, lay_out
from seamless_textures.core.layout.atlas import paint_atlas, plan_atlas, rims_differ
from seamless_textures.core.layout.choice import choose
from seamless_textures.core.limits import MAX_SIDE
from support.noise_sets import RULES, noise_set


@pytest.mark.parametrize("rule", RULES)
def test_uv_finds_the_pixels_of_the_layout(rule):
    tileset = noise_set(**RULES[rule])
    atlas = plan_atlas(tileset)
    width, height = tileset.cell_size
    x, y = np.meshgrid((np.arange(6 * width) + 0.5) / width, (np.arange(6 * height)[::-1] + 0.5) / height)
    x -= np.floor(y) * tileset.joining.offset
    uv = atlas.uv(choose(tileset.joining, np.floor(x), np.floor(y), 3), np.stack([x % 1, y % 1], axis=-1))
    u, v = np.moveaxis((uv * atlas.size).astype(int), -1, 0)
    assert np.array_equal(paint_atlas(atlas, tileset, "color")[::-1][v, u], lay_out(tileset, 6, 6, seed=3))


def test_padding_follows_shifted_rows():
    tileset = noise_set("offset", offset=0.25, corners=[(0, 0, 0, 0)])
    atlas = plan_atlas(tileset)
    # Row 4 has slid by a whole cell.
    around = lay_out(tileset, 3, 6)[16 - atlas.padding : 32 + atlas.padding]
    assert np.array_equal(
        paint_atlas(atlas, tileset, "color"), around[:, 16 - atlas.padding : 32 + atlas.padding]
    )


@pytest.mark.parametrize("rule", ["classes", "upright classes"])
def test_padding_has_the_classes_of_its_corners(rule):
    def quadrants(corners):
        a, b, c, d = corners
        return np.array([[d, c], [a, b]], np.uint8).repeat(8, axis=0).repeat(8, axis=1)[..., None]

    tiles = [Tile({"height": quadrants(corners)}, corners) for corners in RULES[rule]["corners"]]
    tileset = TileSet(tiles, RULES[rule]["symmetry"])
    atlas = plan_atlas(tileset)
    painted = paint_atlas(atlas, tileset, "height")
    for number, tile in enumerate(tiles):
        widened = np.pad(tile.maps["height"][..., 0], atlas.padding, mode="edge")
        assert np.array_equal(atlas.slot(painted, number)[..., 0], widened)


@pytest.mark.parametrize("own_map", [False, True])
def test_colour_is_bled_under_transparent_texels(own_map):
    """A white disc on transparent black."""
    disc = (np.hypot(*np.mgrid[-30:31, -30:31]) < 9)[..., None] * np.uint8(255)
    maps = {"color": disc.repeat(3, axis=2), "alpha": disc} if own_map else {"color": disc.repeat(4, axis=2)}
    tileset = TileSet([Tile(maps)], "quarter")
    atlas = plan_atlas(tileset)
    assert paint_atlas(atlas, tileset, "color")[..., :3].min() == 255
    alpha = paint_atlas(atlas, tileset, "alpha" if own_map else "color")
    assert np.array_equal(atlas.tile(alpha, 0)[..., -1:], disc)


def test_padding_gives_way_before_the_size_limit():
    def blank(side, count):
        return TileSet([Tile({"color": np.broadcast_to(np.uint8(0), (side, side, 1))})] * count, "quarter")

    assert plan_atlas(blank(512, 4)).size == (1280, 1280)
    assert max(plan_atlas(blank(8100, 4)).size) <= MAX_SIDE
    assert plan_atlas(blank(8192, 4)).size == (17408, 17408)
    with pytest.raises(SeamlessError, match="4 tiles of size 16384x16384 are past the limit"):
        plan_atlas(blank(16384, 4))


def test_rims_differ_by_their_tone_and_not_by_what_they_enclose():
    plain, spotted, tinted = (np.full((16, 16, 3), 100, np.uint8) for _ in range(3))
    spotted[2:-2, 2:-2], tinted[..., 2] = 255, 200
    for other, name, differ in (
        (spotted, "color", False),
        (tinted, "color", True),
        (tinted, "normal", False),
    ):
        assert rims_differ(TileSet([Tile({name: plain}), Tile({name: other})], "half")) == differ
