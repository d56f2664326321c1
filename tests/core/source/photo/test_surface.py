import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.numerics.rectangles import clear_rectangle
from seamless_textures.core.source.photo.options import PhotoOptions
from seamless_textures.core.source.photo.perspective import homography, projected
from seamless_textures.core.source.photo.surface import surface_of
from support.surfaces import photo, relief, slope_agreement

SLANTED = np.array([[70, 20], [130, 20], [195, 190], [5, 190]])


def surface(maps, mask=None, **options):
    return surface_of(maps, PhotoOptions(**options), mask)


def test_a_crop_and_square_corners_copy_every_map_exactly():
    maps = relief(90, 70)
    for options in ({"crop": (10, 20, 50, 30)}, {"corners": "60,50 60,20 10,20 10,50"}):
        made = surface(maps, **options)
        assert made.usable is None
        assert all(np.array_equal(made.maps[name], maps[name][20:50, 10:60]) for name in maps)


def test_a_slanted_view_comes_out_as_the_surface_itself():
    def pattern(u, v):
        return (np.sin(9 * u) * np.cos(14 * v + u)).astype(np.float32)[..., None]

    y, x = np.mgrid[:200, :200] + 0.5
    taken = pattern(*projected(np.linalg.inv(homography(SLANTED)), x, y))
    made = surface({"height": taken}, corners=SLANTED, aspect=1).maps["height"]
    assert made.shape[0] == made.shape[1]
    v, u = (np.mgrid[: len(made), : len(made)] + 0.5) / len(made)
    assert np.abs(made - pattern(u, v)).max() < 0.02


def test_stripes_too_fine_for_the_result_fade_and_do_not_alias():
    stripes = np.tile(np.float32([0, 1]), (200, 100))[..., None]
    made = surface({"height": stripes}, corners="0,0 200,0 200,200 0,200", aspect=0.21).maps["height"]
    assert made.std() < 0.1


def test_normals_turn_with_the_picture():
    made = surface(relief(200, 200), corners="70,10 190,70 130,190 10,130").maps
    assert slope_agreement(made["height"], made["normal"]) > 0.97


@pytest.mark.parametrize("beyond", [False, True])
def test_nothing_masked_or_cropped_away_bleeds_into_what_is_usable(beyond):
    image = np.zeros((200, 200, 1), np.uint8)
    image[100:120, 90:110] = image[:, 150:] = 255
    marks = {"crop": "0,0,150,200", "mask_shapes": "rect 90,100,20,20"}
    made = surface({"color": image}, corners=SLANTED, beyond=beyond, **marks)
    assert made.maps["color"].max() == 255
    assert made.maps["color"][made.usable].max() == 0
    assert made.usable.sum() > (22000 if beyond else 15000)


def test_shapes_cover_their_areas():
    for shape, area in {
        "disc 50,50,20": np.pi * 400,
        "rect -10,10,40,20": 600,
        "stroke 5,20,20,50,60,90,60": 900 + np.pi * 25,
    }.items():
        assert (~surface({"color": photo()}, mask_shapes=shape).usable).sum() == pytest.approx(area, rel=0.02)


def test_white_or_opaque_is_masked_at_any_size():
    white = np.zeros((40, 40, 1), np.uint8)
    white[10:20, 20:30] = 255
    for mask in (white, np.dstack([0 * white] * 3 + [white])):
        blocked = ~surface({"color": photo()}, mask).usable
        assert blocked[40:80, 80:120].all()
        assert blocked.sum() <= 44**2


def test_the_clear_rectangle_is_clear_and_the_largest():
    mask = np.zeros((100, 150), bool)
    mask[50, 30] = mask[90, 100] = True
    assert clear_rectangle(mask) == (slice(0, 90), slice(31, 150))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"corners": "0,0 90,90 90,0 0,90"}, "sides cross"),
        ({"corners": "0,0 40,40 90,90 0,90"}, "in a line"),
        ({"corners": "0,0 0,0 90,90 0,90"}, "in one place"),
        ({"corners": "0,0 90,0 20,20 0,90"}, "inside the other three"),
        ({"corners": "0,0 900,0 90,90 0,90"}, "900,0 lies outside .* 160x160"),
        ({"corners": "0,0 5,0 5,5 0,5"}, "corners leave 5x5"),
        ({"corners": "0,0 90,0 90,90"}, "corners must be"),
        ({"corners": "0,0 50,0 50,50 0,50", "crop": "80,80,50,50"}, "crop .* leave too little"),
        ({"crop": "5,5,0,40"}, "is empty"),
        ({"crop": "5,5,nan,40"}, "crop must be"),
        ({"crop": "100,100,100,40"}, "reaches outside"),
        ({"mask_shapes": "rect 0,0,160,150"}, "mask leaves too little"),
        ({"mask_shapes": "disc 80,80,500"}, "mask leaves too little"),
        ({"mask_shapes": "disc 500,80,5"}, "lies outside"),
        ({"mask_shapes": "disc 5,5,0"}, "is empty"),
        ({"mask_shapes": "star 1,2,3"}, "must be any of"),
        ({"aspect": 2}, "aspect needs corners"),
    ],
)
def test_bad_marks_are_refused_clearly(options, message):
    with pytest.raises(SeamlessError, match=message):
        surface({"color": photo()}, **options)
