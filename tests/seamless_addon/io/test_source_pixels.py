"""Maps whose pixels belie their names, or whose names leave something open."""

import random
import struct
from contextlib import suppress

import numpy as np
import pytest
from PIL import Image

from seamless_textures.core.errors import SeamlessError, WarningNote
from seamless_textures.core.maps.normals import encode, flip_green
from seamless_textures.core.pixels import blur, from_float, linear_to_srgb, srgb_to_linear, to_float
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images, sources
from support.fuzzing import psd
from support.image_files import noise, read_file, write_file


def field(seed):
    values = blur(noise(1, np.float32, (64, 64), seed), 2)
    return from_float((values - values.min()) / np.ptp(values), np.uint8)


def stack(*channels):
    return np.dstack([np.full((64, 64, 1), c, np.uint8) if isinstance(c, int) else c for c in channels])


HEIGHT, GREY = field(0), field(1)
COLOR = stack(field(2), field(3) // 2, field(4) // 3)
DOWN, RIGHT = np.gradient(4 * to_float(HEIGHT[..., 0]))
NORMAL = from_float(encode(-RIGHT, DOWN, 1.0), np.uint8)
X, Y, Z = np.split(NORMAL, 3, axis=2)


def read(folder, **files):
    """The source that a colour map, a normal map and `files` make. None takes one of the two away."""
    for word, image in ({"albedo": COLOR, "normal": NORMAL} | files).items():
        if image is not None:
            write_file(folder / f"rock_{word}.png", image)
    return sources.load([folder])


def note(source, start):
    return next(note for note in source.notes if note.startswith(start))


@pytest.mark.parametrize("word", ["MaskMap", "Mask", "Metallic"])
def test_unitys_mask_map(tmp_path, word):
    maps = read(tmp_path, **{word: stack(0, 230, 0, 64)}).maps
    expected = {"roughness": 191, "metallic": 0} | ({} if word == "Metallic" else {"ao": 230})
    assert {name: maps[name].mean() for name in list(maps)[2:]} == expected


def test_a_grey_mask_is_opacity_and_a_mask_map_is_found_beside_one(tmp_path):
    np.testing.assert_array_equal(read(tmp_path, Mask=GREY).maps["alpha"], GREY)
    maps = read(tmp_path, Mask=stack(0, 230, 0, 64), opacity=HEIGHT).maps
    np.testing.assert_equal([maps["alpha"], maps["roughness"]], [HEIGHT, 191])


@pytest.mark.parametrize("word", ["Metallic", "Specular"])
def test_gloss_in_alpha_serves_where_there_is_no_roughness(tmp_path, word):
    maps = read(tmp_path, **{word: stack(GREY, GREY, GREY, 64)}).maps
    np.testing.assert_equal([maps[word.lower()], maps["roughness"]], [GREY, 191])
    np.testing.assert_array_equal(read(tmp_path, rough=HEIGHT).maps["roughness"], HEIGHT)


@pytest.mark.parametrize("deep", [False, True])
@pytest.mark.parametrize(
    "witness", [{"normal": NORMAL}, {"normal": flip_green(NORMAL)}, {"normal": None, "ao": HEIGHT}]
)
def test_a_depth_map_is_turned_the_right_way_up(tmp_path, deep, witness):
    source = read(tmp_path, depth=~HEIGHT if deep else HEIGHT, **witness)
    np.testing.assert_array_equal(source.maps["height"], HEIGHT)
    assert f"white is {'deep' if deep else 'high'} by the" in note(source, "height")


def test_a_height_map_that_is_upside_down_is_kept_with_a_warning(tmp_path):
    source = read(tmp_path, height=~HEIGHT)
    np.testing.assert_array_equal(source.maps["height"], ~HEIGHT)
    assert isinstance(note(source, "rock_height.png is high where"), WarningNote)


@pytest.mark.parametrize("normal", [stack(NORMAL, GREY), stack(X, Y, GREY)])
def test_two_files_of_two_maps_each(tmp_path, normal):
    source = read(
        tmp_path, albedo=None, normal=None, albedo_height=stack(COLOR, HEIGHT), normal_roughness=normal
    )
    np.testing.assert_allclose(source.maps.pop("normal").astype(int), NORMAL, atol=1)
    np.testing.assert_equal(source.maps, {"color": COLOR, "height": HEIGHT, "roughness": GREY})


@pytest.mark.parametrize("directx", [False, True])
@pytest.mark.parametrize(
    ("stored", "said"),
    [
        (lambda y: stack(X, y, 0), "blue rebuilt"),
        (lambda y: stack(X, y, 128), "blue rebuilt"),
        (lambda y: stack(X, y, 255), "blue rebuilt"),
        (lambda y: stack(X, y, GREY, HEIGHT), "blue rebuilt"),
        (lambda y: stack(255, y, 0, X), "from alpha and green"),
        (lambda y: stack(y, y, y, X), "from alpha and green"),
        (lambda y: stack(X, y), "from green and alpha"),
        (lambda y: stack(Z, y, X), "from blue and green"),
        (lambda y: from_float(linear_to_srgb(to_float(stack(X, y, Z))), np.uint16), "from sRGB"),
        (lambda y: from_float(srgb_to_linear(to_float(stack(X, y, Z))), np.uint16), "from linear"),
    ],
)
def test_normals_as_games_ship_them(tmp_path, stored, said, directx):
    source = read(tmp_path, normal=stored(~Y if directx else Y))
    np.testing.assert_allclose(to_float(source.maps["normal"]), to_float(NORMAL), atol=0.005)
    assert said in note(source, "normal")


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"normal": None, "bump": NORMAL}, {"normal": NORMAL}),
        ({"normal": None, "bump": NORMAL, "disp": HEIGHT}, {"normal": NORMAL, "height": HEIGHT}),
        ({"normal": stack(HEIGHT, HEIGHT, HEIGHT)}, {"height": HEIGHT}),
        ({"albedo": NORMAL, "normal": COLOR}, {"normal": NORMAL}),
        ({"normal": None, "NormalGL": flip_green(NORMAL)}, {"normal": NORMAL}),
        ({"roughness": stack(HEIGHT, GREY, 0)}, {"normal": NORMAL, "roughness": GREY}),
        ({"normal": None, "x1": GREY, "x2": NORMAL, "x3": HEIGHT}, {"normal": NORMAL, "height": HEIGHT}),
    ],
)
def test_pixels_overrule_a_name_and_say_so(tmp_path, files, expected):
    source = read(tmp_path, **files)
    np.testing.assert_equal(source.maps, {"color": COLOR} | expected)
    assert "by its pixels" in "".join(source.notes).replace("OpenGL by its pixels", "")


def test_files_whose_names_say_nothing(tmp_path):
    files = [
        write_file(tmp_path / f"{n}.png", image) for n, image in enumerate((HEIGHT, NORMAL, COLOR, GREY))
    ]
    source = sources.load(files)
    np.testing.assert_equal(source.maps, {"color": COLOR, "normal": NORMAL, "height": HEIGHT})
    assert source.notes[-1] == "left out: 3.png (its name does not say which map it is)"
    assert list(sources.load(files[1:2]).maps) == ["normal"]


def test_object_space_normals_and_missing_channels_are_named(tmp_path):
    y, x = np.mgrid[:64, :64] * (np.pi / 32)
    ball = from_float(encode(np.cos(x) * np.sin(y / 2), np.sin(x) * np.sin(y / 2), np.cos(y / 2)), np.uint8)
    source = read(tmp_path, normal=ball, MaskMap=stack(GREY, HEIGHT, 0), masks=COLOR)
    assert list(source.maps) == ["color", "metallic", "ao"]
    assert source.notes[3:] == (
        "left out: rock_masks.png (it packs several masks in an unknown order)",
        "left out: rock_normal.png (its normals are in object space)",
        "rock_MaskMap.png gives no roughness: it has no alpha",
    )


def test_a_colour_map_whose_alpha_is_no_opacity_is_opaque(tmp_path):
    source = read(tmp_path, albedo=stack(COLOR, 0))
    np.testing.assert_array_equal(source.maps["color"], COLOR)
    assert "opaque" in source.notes[0]
    tiff = write_file(tmp_path / "a.tif", stack(COLOR, GREY))
    tag = struct.pack("<HHI", 338, 3, 1)
    tiff.write_bytes(tiff.read_bytes().replace(tag + b"\2", tag + b"\0"))
    source = sources.load([tiff])
    np.testing.assert_array_equal(source.maps["color"], COLOR)
    assert source.notes == ("color: a.tif, opaque since its fourth channel is no alpha",)


@pytest.mark.parametrize(("suffix", "depth"), [("exr", np.float32), ("tif", np.float32), ("tif", np.uint16)])
def test_associated_alpha_is_divided_out(tmp_path, suffix, depth):
    stored = from_float(np.full((8, 8, 4), (0.35, 0.2, 0.1, 0.5)), depth)
    path = write_file(tmp_path / f"a.{suffix}", stored, **{"oiio:UnassociatedAlpha": 0})
    np.testing.assert_allclose(
        to_float(sources.load([path]).maps["color"])[0, 0], (0.7, 0.4, 0.2, 0.5), atol=1e-4
    )


def test_an_exr_of_ours_reads_right_in_blender_and_keeps_hidden_colours(blender, tmp_path):
    image = np.array([[(0.7, 0.4, 0.2, 0.5), (0.7, 0.4, 0.2, 0)]], np.float32)
    images.write(path := tmp_path / "a.exr", image, color=True)
    np.testing.assert_allclose(read_file(path)[0], [(0.35, 0.2, 0.1, 0.5), (0, 0, 0, 0)], atol=1e-6)
    for read_back in (sources.load([blender.data.images.load(str(path))]), sources.load([path])):
        np.testing.assert_allclose(read_back.maps["color"], image, atol=1e-6)
    np.testing.assert_array_equal(images.read_tile(path, color=True), image)


def test_an_exr_tile_of_the_first_release_keeps_its_straight_alpha(tmp_path):
    image = np.full((2, 2, 4), (0.7, 0.4, 0.2, 0.5), np.float32)
    images.write(path := tmp_path / "a.exr", image, color=False)
    data, mark = path.read_bytes(), b"software\0string\0\x11\0\0\0Seamless Textures\0"
    before, after = data.split(mark)
    path.write_bytes(before + b"\0" + struct.pack("<Q", len(before) + 9) + after[8:])
    np.testing.assert_array_equal(images.read_tile(path, color=True), image)


@pytest.mark.parametrize("settings", [{}, {"pixel_format": "DXT1"}, {"pixel_format": "DXT5"}])
def test_dds_is_read(tmp_path, settings):
    Image.fromarray(COLOR).save(tmp_path / "rock_albedo.dds", **settings)
    with Image.open(tmp_path / "rock_albedo.dds") as file:
        expected = np.asarray(file.convert("RGB"), int)
    np.testing.assert_allclose(read(tmp_path, albedo=None).maps["color"].astype(int), expected, atol=2)


def test_a_map_of_any_format_is_used_or_named(tmp_path):
    write_file(tmp_path / "a.tif", GREY).rename(tmp_path / "rock_roughness.tx")
    for name in ("rock_ao.ktx2", "rock_height", "rock_albedo.basis", "rock_albedo.png.meta"):
        (tmp_path / name).write_text("unknown")
    source = read(tmp_path)
    assert list(source.maps) == ["color", "normal", "roughness"]
    assert [note.split()[2] for note in source.notes[3:]] == [
        "rock_albedo.basis",
        "rock_ao.ktx2",
        "rock_height",
    ]
    assert sources.load(api.with_siblings(tmp_path / "rock_normal.png", unused=True)).notes == source.notes
    (tmp_path / "rock_albedo.png").unlink()
    with pytest.raises(SeamlessError, match=r"rock_albedo\.basis is not a PNG"):
        sources.load([tmp_path])


def test_normals_that_shrinking_has_shortened_are_left_alone(tmp_path):
    short = from_float((encode(-8 * RIGHT, 8 * DOWN, 1.0) - 0.5) * 0.7 + 0.5, np.uint8)
    np.testing.assert_array_equal(read(tmp_path, normal=short).maps["normal"], short)


def test_a_photoshop_file_is_read_and_a_cut_one_refused(tmp_path):
    (path := tmp_path / "a.psd").write_bytes(psd(COLOR))
    np.testing.assert_array_equal(images.read(path), COLOR)
    path.write_bytes(psd(COLOR)[:-9])
    with pytest.raises(SeamlessError, match="is cut off"):
        images.read(path)


@pytest.mark.filterwarnings("error")
def test_any_pixels_under_any_names_are_used_or_named(tmp_path):
    rng = random.Random(0)
    words = [
        "albedo",
        "normal",
        "bump",
        "depth",
        "Mask",
        "MaskMap",
        "metal",
        "gloss",
        "ORM",
        "NOH",
        "albedo_height",
        "transparency",
        "x",
        "y",
    ]
    looks = [
        COLOR,
        NORMAL,
        GREY,
        stack(X, Y),
        stack(0),
        stack(255, 0, 0, 0),
        stack(NORMAL, GREY),
        to_float(COLOR),
    ]
    made = 0
    for _ in range(150):
        files = []
        for word in rng.sample(words, rng.randint(1, 4)):
            image = rng.choice(looks)[: rng.choice((1, 2, 64, 64))]
            images.write(file := tmp_path / f"a_{word}{images.suffix(image)}", image, color=False)
            files.append(file)
        with suppress(SeamlessError):
            source = sources.load(files)
            made += 1
            for file in files:
                assert (file in source.files) != any(
                    f"left out: {file.name}" in note for note in source.notes
                )
            assert len({image.shape[:2] for image in source.maps.values()}) == 1
    assert made > 100


@pytest.mark.parametrize("files", [{"MAS": stack(0, HEIGHT, GREY)}, {"MetallicGloss": stack(0, GREY, 0)}])
def test_gloss_lies_in_the_next_channel_of_a_file_with_no_alpha(tmp_path, files):
    np.testing.assert_array_equal(read(tmp_path, **files).maps["roughness"], ~GREY)
