import itertools

import numpy as np
import pytest

from seamless_textures.core import (
    SYMMETRIES,
    SeamlessError,
    StampOptions,
    Tile,
    TileSet,
    lay_out,
    stamp_tiles,
)
from seamless_textures.core.layout.choice import choose
from seamless_textures.core.patterns.stamps.canvas import Painter
from seamless_textures.core.patterns.stamps.motifs import SHAPES as MOTIFS
from seamless_textures.core.patterns.stamps.options import PRESETS
from seamless_textures.core.patterns.stamps.sites import Frame
from seamless_textures.core.patterns.stamps.tiles import tile_stamps
from seamless_textures.core.symmetry import tile_size
from support.field_joins import SHAPES, joins, jolt, shape_name

WHITE = {"colors": "#ffffff", "background": "#000000"}
FLAT = {**WHITE, "color_spread": 0, "shadow": 0}


def stamps_of(options):
    size = tile_size(options.symmetry, options.size)
    return tile_stamps(options, *size, [MOTIFS[options.shape].aspects], np.ones((1, 3)))


def disc(color, side=64):
    y, x = np.indices((side, side)) - (side - 1) / 2
    return ((np.hypot(x, y) < side / 2)[..., None] * np.array([*color, 255])).astype(np.uint8)


@pytest.mark.parametrize(("shape", "motif"), list(zip(SHAPES, itertools.cycle(MOTIFS))), ids=str)
def test_a_layout_is_what_drawing_its_stamps_whole_on_one_canvas_gives(shape, motif):
    options = StampOptions(**shape, **WHITE, shape=motif, stamp_size=0.4, size_spread=0.4, layers=2)
    tileset, stamps = stamp_tiles(options), stamps_of(options)
    width, height = tileset.cell_size
    whole = {}
    for column, row in itertools.product(range(-4, 5), range(4)):
        tile, turn, part = (int(each[0]) for each in choose(tileset.joining, [column], [row], 0))
        middle = complex((column + 0.5 + row * tileset.joining.offset) * width, (row + 0.5) * height)
        spin = (1, 1j, -1, -1j)[turn]
        for stamp in stamps[tile]:
            laid = stamp.through(Frame(middle - spin * complex((part + 0.5) * width, height / 2), spin))
            whole[laid.seed, round(laid.centre.real, 3), round(laid.centre.imag, 3)] = laid
    painter = Painter(options, [MOTIFS[motif]], np.zeros(3), 0.2 * min(width, height))
    for name, image in painter.maps(whole.values(), 4 * width, 4 * height).items():
        difference = np.abs(image.astype(int) - lay_out(tileset, 4, 4, map_name=name))
        assert (difference > np.iinfo(image.dtype).max / 200).mean() < 1e-4, name


@pytest.mark.parametrize("shape", SHAPES, ids=shape_name)
def test_every_allowed_pair_agrees_on_the_line_between_them(shape):
    options = StampOptions(**shape, stamp_size=0.4, size_spread=0.3, layers=2)
    width, height = tile_size(options.symmetry, options.size)
    painter = Painter(options, [MOTIFS["pebble"]], np.zeros(3), 0.2 * min(width, height))
    tiles = []
    for stamps, corners in zip(stamps_of(options), options.corners(), strict=True):
        # Moved by half a pixel, the outermost pixels lie on the border itself.
        rows = painter.maps([s.through(Frame(0.5j, 1)) for s in stamps], width, height + 1)["color"]
        columns = painter.maps([s.through(Frame(0.5, 1)) for s in stamps], width + 1, height)["color"]
        rim = np.delete(rows, 1, axis=0)
        rim[:, [0, -1]] = columns[:, [0, -1]]
        tiles.append(Tile({"color": rim}, corners))
    for one, other in joins(TileSet(tiles, options.symmetry, options.offset), "color", reach=1):
        assert one.std() > 5
        # A corner pixel cannot lie on both of its edges.
        assert (np.abs(one - other).max(axis=1) > 1).sum() <= 4


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_maps_are_as_sharp_at_the_joins_as_beside_them(symmetry):
    look = {"size": 96, "variants": 1, "stamp_size": 0.13, "size_spread": 0.2, "layers": 2}
    tilesets = [stamp_tiles(StampOptions(**look, symmetry=symmetry, seed=seed)) for seed in range(8)]
    for name in ("color", "normal", "height", "roughness"):
        jolts = [jolt(strip, 1) for tileset in tilesets for strip in joins(tileset, name)]
        assert np.mean(jolts) == pytest.approx(1, abs=0.25), name


@pytest.mark.parametrize("spacing", [0, 1])
@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_density_size_and_turns_are_the_same_at_the_border_as_inside(symmetry, spacing):
    near, far = [], []
    for seed in range(24):
        look = {"shape": "leaf", "layers": 1, "coverage": 0.6, "size_spread": 0.4, "angle_spread": 0.2}
        options = StampOptions(symmetry=symmetry, size=256, variants=1, seed=seed, spacing=spacing, **look)
        width, height = tile_size(symmetry, 256)
        for stamp in stamps_of(options)[0]:
            x, y = stamp.centre.real, stamp.centre.imag
            if (distance := min(x, y, width - x, height - y)) >= 0:
                turn = stamp.heading
                (near if distance < 20 else far).append([stamp.radius, turn**1, turn**2, turn**4])
    inner = (width - 40) * (height - 40)
    assert len(near) / (width * height - inner) == pytest.approx(len(far) / inner, rel=0.06)
    near, far = np.mean(near, axis=0), np.mean(far, axis=0)
    assert near[0].real == pytest.approx(far[0].real, rel=0.03)
    assert np.abs(near[1:] - far[1:]).max() < 0.1


def test_neither_shared_nor_own_stamps_lie_always_on_top():
    one, other = stamps_of(StampOptions(size=256, variants=2, layers=1, coverage=3, spacing=0))
    shared = {stamp.seed for stamp in one} & {stamp.seed for stamp in other}
    for is_shared in (True, False):
        levels = [stamp.level for stamp in one if (stamp.seed in shared) == is_shared]
        assert np.quantile(levels, [0.25, 0.75]) == pytest.approx([0.25, 0.75], abs=0.12)


def test_no_stamp_lies_on_its_own_copy():
    for seed in range(10):
        options = StampOptions(size=128, variants=1, shape="disc", stamp_size=0.3, spacing=0, seed=seed)
        stamps = sorted(stamps_of(options)[0], key=lambda stamp: stamp.seed)
        for _, copies in itertools.groupby(stamps, lambda stamp: stamp.seed):
            for one, other in itertools.combinations(copies, 2):
                assert abs(one.centre - other.centre) > 2 * one.radius


@pytest.mark.parametrize("preset", ["pebbles", "leaves"])
def test_corners_and_midpoints_are_no_barer_than_the_rest(preset):
    look = PRESETS[preset] | {"stamp_size": 0.25, "size": 96, "variants": 1}
    heights = [stamp_tiles(StampOptions(**look, seed=seed)).images("height")[0] for seed in range(12)]
    bare = np.mean(np.equal(heights, 0), axis=0)
    assert bare[:8, :8].mean() < bare.mean() + 0.04
    assert bare[:8, 40:56].mean() < bare.mean() + 0.04


def test_with_several_classes_no_stamp_is_in_every_tile():
    seeds = [{stamp.seed for stamp in own} for own in stamps_of(StampOptions(size=64, variants=6, layers=1))]
    assert not set.intersection(*seeds)
    assert seeds[0] & seeds[1]


def test_a_seed_gives_one_result_and_edges_are_smooth():
    look = {**FLAT, "shape": "disc", "size": 128, "variants": 1, "layers": 1, "coverage": 0.3}
    one, again, other = (stamp_tiles(StampOptions(**look, seed=n)).images("color")[0] for n in (1, 1, 2))
    assert np.array_equal(one, again)
    assert not np.array_equal(one, other)
    assert np.abs(np.diff(one.astype(int), axis=0)).max() < 255
    assert ((one / 255) ** 2.2).mean() == pytest.approx(0.3, rel=0.12)


def test_several_images_are_stamped_with_no_dark_rim():
    options = StampOptions(**FLAT | {"background": "#ff0000"}, size=128, variants=1, layers=1)
    color = stamp_tiles(options, images={"a": disc((255, 255, 0)), "b": disc((255, 0, 255))}).images("color")[
        0
    ]
    assert color[..., 0].min() >= 254
    assert (color[..., 1] > 200).mean() == pytest.approx((color[..., 2] > 200).mean(), rel=0.2)
    assert (color[..., 1] > 200).mean() > 0.2


@pytest.mark.parametrize("angle", [0, 90])
def test_an_image_keeps_its_proportions_and_is_not_mirrored(angle):
    image = np.zeros((20, 40, 3), np.uint8)
    image[..., 2], image[:, 20:, 0], image[:10, :, 1] = 255, 255, 255
    look = {"symmetry": "translate", "layers": 1, "coverage": 0.2, "angle_spread": 0, "spacing": 2}
    options = StampOptions(**FLAT, **look, size=256, variants=1, angle=angle, size_spread=0)
    color = np.rot90(stamp_tiles(options, images={"flag": image}).images("color")[0], -angle // 90) > 186
    red, green, blue = np.moveaxis(color, -1, 0)
    lefts, tops = blue & ~np.roll(blue, 1, 1), blue & ~np.roll(blue, 1, 0)
    assert tops.sum() / lefts.sum() == pytest.approx(2, rel=0.1)
    assert red[lefts].mean() < 0.1
    assert green[tops].mean() > 0.9


@pytest.mark.parametrize(
    "look",
    [
        {"size": 16, "stamp_size": 0.6, "coverage": 4},
        {"size": (16, 90), "symmetry": "half", "stamp_size": 0.6, "size_spread": 0, "shape": "leaf"},
        {"size": 17, "coverage": 0.01, "layers": 1, "shape": "chip"},
        {"size": 16, "symmetry": "domino", "spacing": 2, "shadow": 1, "depth": 0},
    ],
)
@pytest.mark.parametrize("images", [None, {"dot": np.ones((1, 1, 1), np.float32)}])
def test_extremes_give_a_result(look, images):
    with np.errstate(invalid="raise", divide="raise", over="raise"):
        assert len(stamp_tiles(StampOptions(**look, variants=2), images=images).tiles) == 2


@pytest.mark.parametrize(
    ("look", "images", "message"),
    [
        ({"stamp_size": 0.005}, None, "stamp_size 0.005 would take more"),
        ({"colors": "red"}, None, "colors must be"),
        ({"background": "#000000,#ffffff"}, None, "background must be one"),
        ({}, {"empty.png": np.zeros((4, 4, 4), np.uint8)}, "empty.png is wholly transparent"),
    ],
)
def test_bad_input_is_refused(look, images, message):
    with pytest.raises(SeamlessError, match=message):
        stamp_tiles(StampOptions(**look), images=images)
