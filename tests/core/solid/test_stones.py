import numpy as np
import pytest

from seamless_textures.core import SeamlessError, sample_solid
from seamless_textures.core.pixels import from_float, linear_to_srgb
from seamless_textures.core.solid.catalogue import SOLIDS
from support.stones import NORMALS, likeness

STONES = ("granite", "terrazzo")
POINTS = np.random.default_rng(0).uniform(-3, 3, (30_000, 3))
PRIMARIES = {"colors": ["#ff0000", "#00ff00", "#0000ff"], "mottle": 0}
PLAIN = {"granite": {"specks": 0}, "terrazzo": {"ground_color": "#000000"}}


@pytest.mark.parametrize("kind", STONES)
def test_colours_have_the_shares_asked_for(kind):
    totals = sample_solid(kind, POINTS, shares=[6, 3, 1], **PRIMARIES, **PLAIN[kind])["color"].sum(axis=0)
    assert totals / totals.sum() == pytest.approx((0.6, 0.3, 0.1), abs=0.02)


@pytest.mark.parametrize("kind", STONES)
def test_colours_without_shares_are_equal(kind):
    totals = sample_solid(kind, POINTS, **PRIMARIES, **PLAIN[kind])["color"].sum(axis=0)
    assert totals / totals.sum() == pytest.approx([1 / 3] * 3, abs=0.02)


@pytest.mark.parametrize("kind", STONES)
def test_grains_are_crisp_and_as_large_as_asked(kind):
    line = np.linspace(0, 4, 40_000)[:, None] * (0.6, 0, 0.8)
    options = {"grain_size": 0.04, "shift": 0, **PRIMARIES, **PLAIN[kind]}
    color = sample_solid(kind, line, **options)["color"]
    assert (np.minimum(color, 1 - color).max(axis=1) < 0.01).mean() > 0.93
    runs = np.diff(np.flatnonzero(np.diff(color.round() @ (1, 2, 3)))) * 1e-4
    assert 0.015 < np.average(runs, weights=runs) < 0.06
    halved = sample_solid(kind, line / 2, **options | {"grain_size": 0.02})["color"]
    assert np.abs(halved - color).mean() < 0.001


@pytest.mark.parametrize("kind", STONES)
@pytest.mark.parametrize("normal", NORMALS[::3])
def test_a_slice_does_not_repeat_even_along_the_blocks(kind, normal):
    assert likeness(kind, normal, 256) < 0.1


@pytest.mark.parametrize("grit", [0.5, 1])
@pytest.mark.parametrize("axis", range(3))
def test_grit_lies_in_no_rows_on_a_floor_or_a_wall(grit, axis):
    """Rows would be one wave that holds much of the relief."""
    plane = np.roll(np.dstack([*np.mgrid[:256, :256] * 0.0006, np.full((256, 256), 0.1)]), axis, -1)
    height = sample_solid("terrazzo", plane, preset="washed", chips=0, grit=grit)["height"].reshape(256, 256)
    power = np.abs(np.fft.fft2(height - height.mean())) ** 2
    assert power.max() < 0.006 * power.sum()


def test_chips_and_grit_thin_out_to_plain_cement():
    def cover(**options):
        color = sample_solid("terrazzo", POINTS, **PRIMARIES, **PLAIN["terrazzo"], **options)["color"]
        return color.sum(axis=1).mean()

    assert cover(chips=0, grit=0) == 0
    assert cover(chips=0.5, grit=0) == pytest.approx(cover(grit=0) / 2, rel=0.08)
    assert 0.42 < cover(grit=0) < cover(grit=1) < 0.65


@pytest.mark.parametrize("kind", STONES)
def test_maps_vary_and_stay_in_range_far_away(kind):
    for preset in SOLIDS[kind].presets:
        for values in sample_solid(kind, POINTS[:2000] * 1000, preset, mottle=1).values():
            assert 0 <= values.min() < values.max() <= 1


@pytest.mark.parametrize("depth", [np.uint8, np.uint16, np.float32])
def test_a_photo_gives_its_colours_and_shares(depth):
    linear = np.float32([(0.8, 0.75, 0.7), (0.5, 0.15, 0.1), (0.02, 0.02, 0.03)])
    patches = np.random.default_rng(0).choice(3, (40, 40), p=(0.6, 0.3, 0.1))
    stored = linear if depth is np.float32 else from_float(linear_to_srgb(linear), depth)
    photo = stored[patches.repeat(4, 0).repeat(4, 1)]
    granite, terrazzo = (SOLIDS[kind].chosen().from_photo(photo) for kind in STONES)
    assert np.allclose(granite.live("colors"), linear, atol=0.01)
    assert granite.live("shares") == pytest.approx((0.6, 0.3, 0.1), abs=0.03)
    assert np.allclose([terrazzo.live("ground_color"), *terrazzo.live("colors")], linear, atol=0.01)
    assert terrazzo.live("shares") == pytest.approx((0.75, 0.25), abs=0.05)


@pytest.mark.parametrize("kind", STONES)
def test_a_photo_of_one_grey_gives_that_grey(kind):
    options = SOLIDS[kind].chosen().from_photo(np.full((1, 1, 1), 128, np.uint8))
    assert options.colors == "#808080"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shares": "1,2"}, "shares must be 5 numbers, one for each colour"),
        ({"shares": "a,b,c,d,e"}, "shares must be 5 numbers"),
        ({"shares": [0] * 5}, "not all 0"),
        ({"shares": "1,1,1,1,nan"}, "shares must be finite"),
        ({"shares": "1,1,1,1,-1"}, "none below 0"),
        ({"colors": ["#000000"] * 9}, "at most 8 colours"),
        ({"colors": "pink"}, "colors must be written"),
        ({"grain_size": 0}, "grain_size must be at least"),
        ({"photo": "stone.png"}, "only api reads"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(SeamlessError, match=message):
        sample_solid("granite", POINTS, **options)
