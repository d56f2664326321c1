import numpy as np
import pytest

from seamless_textures.core import SYMMETRIES, CooccurrenceOptions, SeamlessError, cooccurrence_tiles, lay_out
from support.shared import DATA, judge, needs_shared
from support.surfaces import join_steps, photo, relief, slope_agreement


def make(source, **options):
    maps = source if isinstance(source, dict) else {"color": source}
    return cooccurrence_tiles(maps, CooccurrenceOptions(**options))


def traced(colour, **options):
    """A set, and for each tile the source row and column of its pixels, carried along as a map."""
    where = np.dstack([*np.indices(colour.shape[:2]), np.zeros(colour.shape[:2])]).astype(np.uint16)
    tileset = make({"color": colour, "emission": where}, **options)
    return tileset, [image[..., :2].astype(int).transpose(2, 0, 1) for image in tileset.images("emission")]


@pytest.mark.parametrize(
    ("symmetry", "options"),
    [
        *((symmetry, {"size": size}) for symmetry in SYMMETRIES for size in (64, 51)),
        ("offset", {"size": (70, 45), "offset": 0.3}),
        ("half", {"size": (45, 70)}),
        ("domino", {"size": 48, "arrangement": "random"}),
    ],
)
def test_every_pair_joins_and_the_border_is_like_the_inside(symmetry, options):
    tileset = make(photo(96, 96, grain=2), symmetry=symmetry, variants=3, refine=2, **options)
    steps = join_steps(tileset)
    assert steps.max() < 1.9  # Unrelated rows of this source step 4 times as far as neighbours.
    assert 0.6 < steps.mean() < 1.35
    tiles = np.array(tileset.images("color"), float)[..., 0]
    border = np.ones(tiles.shape[1:], bool)
    border[5:-5, 5:-5] = False
    assert 0.65 < tiles[:, border].std() / tiles[:, ~border].std() < 1.35
    assert (tiles[1, ~border] != tiles[2, ~border]).mean() > 0.25


@pytest.mark.parametrize("symmetry", ["quarter", "half"])
def test_the_border_is_the_same_in_every_tile_at_every_turn(symmetry):
    tileset = make(photo(64, 64), size=37, symmetry=symmetry, refine=1)
    first = tileset.images("color")[0]
    for image in tileset.images("color"):
        for turn in tileset.joining.turns:
            assert np.array_equal(np.rot90(image, turn)[:2], first[:2])
            assert np.array_equal(np.rot90(image, turn)[:, :2], first[:, :2])


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("refine", [0, 3])
def test_a_tile_is_neither_the_source_nor_a_shifted_copy(refine, seed):
    _, origins = traced(photo(64, 64, seed=seed), refine=refine, seed=seed)
    for origin in origins:
        down, right = (origin - np.indices((64, 64))) % 64
        assert np.bincount((down * 64 + right).ravel()).max() < 0.5 * 64 * 64


@pytest.mark.parametrize("refine", [0, 2])
@pytest.mark.parametrize(("source", "size"), [((20, 33), 64), ((300, 40), (17, 90)), ((400, 300), 16)])
def test_any_size_is_made_of_source_pixels(source, size, refine):
    colour = photo(*source)
    tileset, origins = traced(colour, size=size, variants=2, refine=refine, match_tones=False)
    assert tileset.size == (size if isinstance(size, tuple) else (size, size))
    # The traced rows and columns are those of the whole source, whichever part was drawn from.
    assert np.array_equal(tileset.images("color")[1], colour[tuple(origins[1])])


@pytest.mark.parametrize("symmetry", ["translate", "quarter"])
def test_maps_stay_in_register_and_normals_turn(symmetry):
    tileset = make(relief(96, 96), size=64, variants=2, symmetry=symmetry)
    height, normal = (lay_out(tileset, 3, 3, map_name=name) for name in ("height", "normal"))
    assert (height.dtype, normal.dtype) == (np.uint16, np.uint8)
    assert slope_agreement(height, normal) > 0.7


def test_the_extension_and_the_conversion_each_add():
    def figures(**options):
        return make(
            photo(128, 128, grain=1)[..., :1] // 2, variants=1, refine=0, match_tones=False, **options
        ).origin

    plain, extended = figures(extended=False, convert=False), figures(convert=False)
    assert extended["multi_distance_share"] > plain["multi_distance_share"]
    assert figures()["restoration"] > extended["restoration"] + 0.05


def test_a_tile_too_small_for_the_sources_features_gets_a_note():
    assert "larger size" in make(photo(300, 300, grain=40), size=16, variants=1).origin["notes"][1]
    assert len(make(photo(48, 48), variants=1).origin["notes"]) == 1


def test_a_seed_decides_the_pixels():
    first, again, other = (make(photo(48, 48), variants=1, seed=seed).images("color") for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("refine", [0, 1])
@pytest.mark.parametrize("value", [np.uint8(0), np.uint16(1234), np.float32(2.5)])
def test_a_flat_source_gives_flat_tiles(value, refine):
    tileset = make(np.full((40, 40, 3), value), refine=refine)
    assert (np.array(tileset.images("color")) == value).all()
    assert tileset.origin["restoration"] == 1


def test_floats_keep_their_range_and_alpha_its_values():
    colour = photo(64, 64).astype(np.float32) / 40 - 2
    source = np.dstack([colour, colour[..., 0] > 1]).astype(np.float32)
    tiles = np.array(make(source).images("color"))
    assert colour.min() <= tiles.min() < 0 < 2 < tiles.max() <= colour.max()
    assert set(np.unique(tiles[..., 3])) == {0, 1}


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (np.zeros((1, 1, 3), np.uint8), {}, "too small"),
        (np.full((32, 32, 1), np.nan, np.float32), {}, "not finite"),
        (photo(32, 32), {"size": 3000}, "nearest that works is 2048x2048"),
        (photo(32, 32), {"size": 1500, "symmetry": "domino"}, "nearest that works is 2048x1024"),
        (photo(32, 32), {"size": 2048, "variants": 5}, "the most is 4"),
        (photo(32, 32), {"levels": 5000}, "levels must be from"),
        (photo(32, 32), {"levels": 300, "count_difference": 9}, "only one"),
        (photo(32, 32), {"levels": 300, "convert": False}, "convert is off"),
    ],
)
def test_bad_input(source, options, message):
    with pytest.raises(SeamlessError, match=message):
        make(source, **options)


@needs_shared
@pytest.mark.parametrize(
    "name",
    ["gravel_skimage.png", "grass_skimage.png", "brick_skimage.png", "asphalt_cracked.jpg", "rust.webp"],
)
def test_real_photos_reach_the_papers_rates_and_show_no_line(name):
    source = judge().read(DATA / "photos" / name)
    tileset = make(np.rint(source * 255).astype(np.uint8), size=128)
    assert tileset.origin["restoration"] >= (0.9 if source.shape[2] == 1 else 0.83)
    score = judge().score(source, lay_out(tileset, 8, 8) / 255, 8, 8)
    assert score["seam"] <= 1.5
    assert score["inner_line"] <= 1.4
