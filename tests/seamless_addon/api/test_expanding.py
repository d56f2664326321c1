import numpy as np
import pytest

from seamless_textures.seamless_addon import api
from support.image_files import write_file
from support.masonry import flat_pieces, raised, wall


@pytest.fixture(scope="module")
def bricks(tmp_path_factory):
    """A wall of 288 pixels a side, whose bricks have 72 by 24 and one tone each."""
    folder = tmp_path_factory.mktemp("bricks")
    for name, image in wall().items():
        write_file(folder / f"wall_{name}.png", image)
    return folder


@pytest.mark.parametrize(
    ("size", "wrap"), [((500, 200), False), ((200, 150), False), ((144, 144), True), ((600, 200), True)]
)
def test_bricks_stay_whole_at_any_size(bricks, size, wrap):
    maps = api.expand(bricks, size=size, wrap=wrap)
    assert {image.shape[1::-1] for image in maps.values()} == {size}
    repeats = (2, 2, 1) if wrap else 1
    area, fullness, _, uneven = raised(np.tile(maps["color"], repeats), np.tile(maps["height"], repeats))
    assert len(area) > 20
    assert area == pytest.approx(np.median(area), rel=0.2)
    assert fullness.min() > 0.9
    assert uneven.max() < 0.03


def test_quilting_can_still_be_asked_for(bricks):
    for options, laid in (({}, True), ({"whole_pieces": False}, False), ({"patch": 100}, False)):
        api.expand(bricks, size=64, report=(notes := []).append, **options)
        assert any("whole pieces" in note for note in notes) == laid


def test_a_layout_of_pieces_wraps_unless_it_is_to_be_the_shaders():
    usual, wrapped, endless = (api.layout(flat_pieces(), 2, wrap=wrap) for wrap in (None, True, False))
    assert np.array_equal(usual, wrapped)
    assert not np.array_equal(usual, endless)
