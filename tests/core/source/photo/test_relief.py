import numpy as np
import pytest

from seamless_textures.core.source.photo.relief import derived, image_with_normals
from support.surfaces import photo, relief, slope_agreement


def test_relief_follows_shapes_rather_than_grain():
    y, x = np.mgrid[:256, :256]
    stones = np.hypot(x % 64 - 32, y % 64 - 32) < 25
    color = (80 + 90 * stones + np.random.default_rng(0).normal(0, 25, x.shape)).clip(0, 255).astype(np.uint8)
    more, _ = derived({"color": color[..., None]}, None)
    height = more["height"][..., 0].astype(float)
    assert height[stones].mean() - height[~stones].mean() > 1.5 * height.std()
    assert np.diff(height).std() / height.std() < 0.3 * np.diff(color.astype(float)).std() / color.std()
    assert more["roughness"][stones].mean() < more["roughness"][~stones].mean() - 20


def test_a_normal_map_gives_the_height_and_no_map_is_replaced():
    maps = relief()
    more, _ = derived({name: maps[name] for name in ("color", "normal")}, None)
    assert np.corrcoef(more["height"].ravel(), maps["height"].ravel())[0, 1] > 0.9
    assert list(derived(maps, None)[0]) == ["roughness"]
    assert image_with_normals(maps, 1, wrap=False)["normal"] is maps["normal"]


def test_strength_scales_the_slopes():
    more, _ = derived({"color": photo()}, None)
    weak, strong = (image_with_normals(more, strength, wrap=False)["normal"] for strength in (0.2, 0.4))
    assert slope_agreement(more["height"], strong) > 0.98
    assert strong[..., 0].std() / weak[..., 0].std() == pytest.approx(2, rel=0.05)


@pytest.mark.parametrize("side", [1, 64])
def test_a_flat_photo_is_flat(side):
    more, _ = derived({"color": np.full((side, side, 3), 90, np.uint8)}, None)
    assert np.abs(more["height"].astype(int) - 32768).max() < 64
