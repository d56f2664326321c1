import numpy as np
import pytest

from seamless_textures.core import SYMMETRIES, QuiltOptions, lay_out, quilt_tiles
from seamless_textures.core.pixels import from_float, grey
from seamless_textures.core.source.derive import normals_of, with_normals
from support.surfaces import relief


def test_a_slope_that_rises_right_and_up_leans_left_and_down():
    y, x = np.mgrid[:4, :4].astype(np.float32)
    assert normals_of((x - y) / 10, 10)[0, 0] * 2 - 1 == pytest.approx(np.array([-1, -1, 1]) / 3**0.5)


@pytest.mark.parametrize("symmetry", SYMMETRIES)
@pytest.mark.parametrize("variants", [3, 16])
def test_derived_normals_are_those_of_the_whole_surface(symmetry, variants):
    options = QuiltOptions(size=32, symmetry=symmetry, variants=variants, offset=0.3)
    tileset = with_normals(quilt_tiles({"height": relief(80, 80)["height"]}, options), 0.2)
    whole = normals_of(grey(lay_out(tileset, 6, 6, map_name="height")), 0.2 * 32)
    laid = lay_out(tileset, 6, 6, map_name="normal")[1:-1, 1:-1]
    assert np.abs(laid.astype(int) - from_float(whole, np.uint8)).max() <= 2
