import numpy as np
import pytest

from seamless_textures.core import Tile, TileSet, lay_out
from seamless_textures.core.maps.depth import at_depth
from seamless_textures.core.pixels import to_float
from seamless_textures.core.tileset import MAP_NAMES
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.nodes.samplers import samplers
from seamless_textures.seamless_addon.nodes.tiles.record import tileset_of
from support.masonry import flat_pieces
from support.noise_sets import UP_TO_TURNS, noise_set
from support.render import add_floor, look_at, render, shade


def all_maps(**depths):
    tileset = noise_set(corners=UP_TO_TURNS, maps=MAP_NAMES)
    tiles = [
        Tile(
            {key: at_depth(each, depths.get(key, np.uint8), color=False) for key, each in tile.maps.items()},
            tile.corners,
        )
        for tile in tileset.tiles
    ]
    return TileSet(tiles, tileset.symmetry)


@pytest.mark.parametrize("mapping", ["uv", "face", "surface"])
def test_all_maps_take_at_most_8_samplers(blender, mapping):
    pieces = flat_pieces(count=3)
    laid = TileSet(noise_set("translate", size=144, maps=MAP_NAMES).tiles, "translate", pieces=pieces.pieces)
    for tileset in (all_maps(), all_maps(roughness=np.float32, height=np.uint16), laid):
        assert 5 <= samplers(api.material(tileset, mapping=mapping).node_tree) <= 8


def test_maps_that_share_an_atlas_are_read_back_exactly(blender):
    tileset = all_maps(roughness=np.float32, height=np.uint16)
    back = tileset_of(api.material(tileset))
    for name in set(MAP_NAMES) - {"color", "emission"}:
        assert back.images(name)[0].dtype == tileset.images(name)[0].dtype
        assert np.array_equal(back.images(name), tileset.images(name)), name


def test_maps_that_share_an_atlas_reach_their_own_outputs(blender):
    tileset = all_maps(height=np.uint16)
    material = api.apply(tileset, add_floor(), mapping="uv", scale=2, seed=3)
    look_at()
    for name in ("metallic", "alpha", "specular", "height"):
        shade(material, name.title())
        wanted = to_float(lay_out(tileset, 2, 2, map_name=name, seed=3))[..., 0]
        assert np.median(np.abs(render(size=32)[..., 0] - wanted)) < 0.01, name
