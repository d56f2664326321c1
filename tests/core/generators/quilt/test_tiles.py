import numpy as np
import pytest

from seamless_textures.core import SYMMETRIES, QuiltOptions, SeamlessError, lay_out, quilt_tiles
from support.surfaces import clouds, join_steps, photo, relief, slope_agreement

COPY = {"even_light": 0, "level_cuts": False}


def quilt(maps, **options):
    return quilt_tiles(maps if isinstance(maps, dict) else {"color": maps}, QuiltOptions(**options))


def with_places(color):
    """Adds a map that tells where in the source each pixel was."""
    y, x = np.mgrid[: color.shape[0], : color.shape[1]]
    return {"color": color, "emission": np.dstack([y, x, 0 * x]).astype(np.uint16)}


@pytest.mark.parametrize("symmetry", SYMMETRIES)
@pytest.mark.parametrize("size", [64, 75])
def test_every_join_carries_on_the_source(symmetry, size):
    tileset = quilt(with_places(photo()), symmetry=symmetry, size=size, offset=0.3, seed=size, **COPY)
    places = lay_out(tileset, 8, 8, map_name="emission").astype(int)
    apart = np.abs(np.diff(places, axis=0)).sum(axis=2)[size - 1 :: size]
    assert (apart == 1).reshape(-1, size).mean(axis=1).min() > 0.6
    assert join_steps(tileset).max() < 1.6


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_levelled_maps_join_too(symmetry):
    tileset = quilt(relief(grain=7), symmetry=symmetry, size=96, offset=0.37)
    assert max(join_steps(tileset, name).max() for name in ("color", "height")) < 2  # Unrelated: 10.


def test_oblong_tiles_join():
    tileset = quilt(photo(), symmetry="half", size=(120, 50))
    assert tileset.size == (120, 50)
    assert join_steps(tileset).max() < 1.6


def test_every_map_is_copied_with_the_same_cuts_and_its_own_depth():
    maps = with_places(photo())
    maps["height"] = clouds(160, 160)[..., None] * 3
    maps["color"] = np.dstack([maps["color"], photo(seed=5)[..., 0]])
    for tile in quilt(maps, size=96, **COPY).tiles:
        y, x = tile.maps["emission"][..., 0], tile.maps["emission"][..., 1]
        for name, source in maps.items():
            assert tile.maps[name].dtype == source.dtype
            assert np.array_equal(tile.maps[name], source[y, x])


@pytest.mark.parametrize(("symmetry", "turns"), [("quarter", 4), ("half", 2), ("translate", 1)])
def test_patches_are_turned_only_as_allowed_and_never_mirrored(symmetry, turns):
    found = set()
    for tile in quilt(with_places(photo()), symmetry=symmetry, size=96, **COPY).tiles:
        places = tile.maps["emission"][..., :2].astype(int)
        steps = np.dstack([np.diff(places, axis=0)[:, :-1], np.diff(places, axis=1)[:-1]]).reshape(-1, 4)
        kinds, counts = np.unique(steps, axis=0, return_counts=True)
        found |= {tuple(kind) for kind in kinds[counts > 200]}
    upright, about, left, right = (1, 0, 0, 1), (-1, 0, 0, -1), (0, -1, 1, 0), (0, 1, -1, 0)
    assert found == set([upright, about, left, right][:turns])


def test_the_same_seed_gives_the_same_pixels_and_another_seed_others():
    first, again, other = (np.array(quilt(photo(), size=64, seed=seed).images("color")) for seed in (3, 3, 4))
    assert np.array_equal(first, again)
    assert (first != other).mean() > 0.8


def test_variants_differ_even_from_a_source_smaller_than_a_tile():
    tiles = [image.mean(axis=2).ravel() for image in quilt(photo(97, 61), size=128).images("color")]
    assert np.corrcoef(tiles)[np.triu_indices(4, 1)].max() < 0.4


def test_noise_is_as_sharp_at_the_joins_as_inside():
    noise = np.random.default_rng(0).integers(40, 216, (128, 128, 1), np.uint8)
    tileset = quilt(noise, size=128)
    steps = np.abs(np.diff(lay_out(tileset, 6, 6)[..., 0].astype(float), axis=1))
    by_column = np.pad(steps, ((0, 0), (0, 1)), "edge").reshape(-1, 128).mean(axis=0)
    by_column /= np.abs(np.diff(noise[..., 0].astype(float))).mean()
    assert by_column.min() > 0.8
    assert np.roll(by_column, 4)[:8].mean() == pytest.approx(1, abs=0.1)


def test_normals_follow_the_height_and_the_height_has_no_cliffs():
    maps = relief()
    steepest = np.abs(np.diff(maps["height"].astype(int), axis=0)).max()
    tileset = quilt(maps, size=128)
    height, normal = (lay_out(tileset, 3, 3, map_name=name) for name in ("height", "normal"))
    assert slope_agreement(height, normal) > 0.93
    assert np.abs(np.diff(height.astype(int), axis=0)).max() < 1.6 * steepest


def test_a_disc_on_transparent_black_gets_no_dark_rim():
    y, x = np.mgrid[:128, :128] % 32
    inside = (np.hypot(x - 16, y - 16) < 9)[..., None]
    for image in quilt((inside * np.full(4, 255)).astype(np.uint8), size=96).images("color"):
        assert set(np.unique(image[..., 3])) == {0, 255}
        assert image[image[..., 3] == 255].min() >= 250


def test_a_flat_image_stays_flat():
    for image in quilt(np.full((64, 64, 3), 0.25, np.float32), size=48).images("color"):
        assert np.allclose(image, 0.25, atol=1e-4)


def test_a_tilted_normal_map_does_not_turn_into_facets():
    maps = relief()
    maps["normal"] = (maps["normal"] + np.array([14, -9, 0])).clip(0, 255).astype(np.uint8)
    layout = lay_out(quilt(maps, size=128), 4, 4, map_name="normal")[..., :2] - 127.5
    # Patch by patch, not only cell by cell: each patch has a turn of its own.
    assert np.abs(layout.reshape(16, 32, 16, 32, 2).mean(axis=(1, 3))).mean() < 3


def test_a_striking_spot_is_not_copied_about():
    source = photo(192, 192)
    source[90:100, 90:100] = (255, 0, 0)
    tiles = np.array(quilt(source, size=192).images("color")).astype(int)
    assert (tiles[..., 0] - tiles[..., 1] > 150).sum() <= 100


def test_any_small_size_and_extreme_option_gives_a_whole_set():
    rng = np.random.default_rng(1)
    for _ in range(40):
        source = photo(*rng.integers(24, 70, 2).tolist())
        size, symmetry = int(rng.integers(16, 60)), str(rng.choice(SYMMETRIES))
        patch = None if rng.random() < 0.3 else int(rng.integers(8, min(source.shape[:2]) + 1))
        overlap = float(rng.choice([0.05, 0.27, 0.45]))
        tileset = quilt(
            source, size=size, symmetry=symmetry, patch=patch, overlap=overlap, variants=1, **COPY
        )
        assert tileset.cell_size == (size, size)
        assert {*map(bytes, tileset.images("color")[0].reshape(-1, 3))} <= {
            *map(bytes, source.reshape(-1, 3))
        }


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        (photo()[:1, :1], {}, "too small: 1x1"),
        (photo(), {"size": (64, 32), "symmetry": "quarter"}, "quarter tiles are square"),
        (photo(), {"patch": 500}, "patch 500 is larger than the source"),
        (photo(), {"variants": 0}, "variants must be at least 1"),
        (photo(), {"overlap": float("nan")}, "overlap must be a finite number"),
        (photo(), {"size": 16384, "variants": 16}, "past the limit"),
        (np.full((64, 64, 1), np.nan, np.float32), {}, "not finite"),
    ],
)
def test_bad_input_names_its_cause(source, options, cause):
    with pytest.raises(SeamlessError, match=cause):
        quilt(source, **options)
