import numpy as np
import pytest

from seamless_textures.core.source.photo.options import PhotoOptions
from seamless_textures.core.source.photo.strays import find_strays
from seamless_textures.core.source.photo.surface import surface_of
from support import masonry
from support.snapshots import chequer, gingham, snapshot, tartan
from support.surfaces import clouds, photo


def wall_with(where, colour):
    image = masonry.photo(masonry.wall(side=384))["color"]
    image[where] = colour
    return image


@pytest.mark.parametrize(
    ("where", "colour"), [(np.s_[220:, 130:220], (30, 60, 120)), (np.s_[100:118, 90:108], (250, 220, 0))]
)
def test_a_door_or_a_leaf_is_masked_unless_the_mask_is_taken_back(where, colour):
    maps = {"color": (image := wall_with(where, colour))}
    surface = surface_of(maps, PhotoOptions())
    assert not surface.usable[where].any()
    assert (~surface.usable).sum() < 1.5 * image[where][..., 0].size + 0.03 * surface.usable.size
    assert surface.notes[0].startswith("Left out stray objects")
    assert (surface.strays == (255, 38, 38)).all(axis=2).any()
    assert surface_of(maps, PhotoOptions(auto_mask=False)).usable is None


def test_red_leaves_all_over_belong_to_the_surface():
    image = photo(400, 300)
    image[clouds(400, 300, 10, 3) > 1.3] = (220, 20, 40)
    assert find_strays(image) is None


@pytest.mark.parametrize("surface", [gingham, chequer, tartan])
def test_dark_corners_are_no_stray_objects(surface):
    assert find_strays(snapshot(surface)) is None


def test_a_vendors_set_has_none():
    maps = masonry.wall()
    maps["color"][100:118, 90:108] = (250, 220, 0)
    assert surface_of(maps, PhotoOptions()).usable is None
