"""Files as cameras, phones and editors save them read true, or are refused with advice."""

import io
import struct

import numpy as np
import OpenImageIO as oiio
import pytest
from PIL import Image, ImageCms, PngImagePlugin

from seamless_textures.core.errors import SeamlessError, WarningNote
from seamless_textures.core.maps.depth import at_depth
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images, sources
from support import profiles
from support.fuzzing import psd
from support.image_files import noise, write_file
from support.profiles import DISPLAY_P3, parametric, points, profile

RED, RED_IN_P3, RED_IN_ADOBE = (200, 60, 40), (185, 70, 51), (173, 62, 45)
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
P3_WHITE_FIRST = 0.3127, 0.3290, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06


def flat(path, color=RED_IN_P3, **settings):
    Image.new("RGB", (32, 32), color).save(path, **settings)
    return path


def chunks(**contents):
    info = PngImagePlugin.PngInfo()
    for kind, content in contents.items():
        info.add(kind.encode(), content)
    return info


def color_of(source):
    return sources.load([source]).maps["color"][0, 0].tolist()


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif", "webp"])
def test_a_display_p3_photo_gives_its_true_colour(tmp_path, suffix):
    source = sources.load([flat(tmp_path / f"a.{suffix}", icc_profile=DISPLAY_P3, lossless=True)])
    assert source.maps["color"][0, 0].tolist() == pytest.approx(RED, abs=1)
    assert source.notes == (f"color: a.{suffix}, converted from Display P3",)


@pytest.mark.parametrize(
    "embedded",
    [
        DISPLAY_P3 + bytes(70_000),
        profile("Adobe RGB", profiles.ADOBE_COLORANTS, points(563)),
        profile("ProPhoto", profiles.PROPHOTO_COLORANTS, parametric(0, 1.8)),
        profile("Linear", profiles.P3_COLORANTS, points()),
        profile("Table", profiles.P3_COLORANTS, points(*(np.linspace(0, 255.99, 1024) ** 2).astype(int))),
        profile("Offset", profiles.P3_COLORANTS, parametric(1, 2.2, 1.1, -0.1)),
        profile("Flare", profiles.P3_COLORANTS, parametric(2, 2.2, 0.98, 0.01, 0.01)),
        profile("Full", profiles.P3_COLORANTS, parametric(4, 2.2, 0.9, 0.09, 0.2, 0.1, 0.01, 0.01)),
    ],
    ids=range(8),
)
def test_profiles_convert_as_little_cms_does(tmp_path, embedded):
    Image.fromarray(noise(size=(64, 64))).save(path := tmp_path / "a.jpg", icc_profile=embedded)
    with Image.open(path) as file:
        expected = ImageCms.profileToProfile(
            file, io.BytesIO(embedded), io.BytesIO(SRGB), 1, flags=ImageCms.Flags.NOOPTIMIZE
        )
    errors = np.abs(images.read(path, color=True) - np.asarray(expected, int))
    assert errors.max() <= 2
    assert errors.mean() < 0.2


def test_a_grey_profile_converts_its_curve(tmp_path):
    Image.new("L", (8, 8), 128).save(
        path := tmp_path / "a.png", icc_profile=profile("", (), points(), b"GRAY")
    )
    assert color_of(path) == [188]


@pytest.mark.parametrize(
    "settings",
    [
        {"icc_profile": SRGB},
        {"pnginfo": chunks(gAMA=struct.pack(">I", 45455))},
        {"pnginfo": chunks(sRGB=b"\0", gAMA=struct.pack(">I", 100_000))},
        {"pnginfo": chunks(cICP=bytes([1, 13, 0, 1])), "icc_profile": DISPLAY_P3},
        {"pnginfo": chunks(cHRM=struct.pack(">8I", 31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000))},
    ],
    ids=range(5),
)
def test_srgb_however_declared_is_left_exactly_as_it_is(tmp_path, settings):
    Image.fromarray(noise()).save(path := tmp_path / "a.png", **settings)
    source = sources.load([path])
    assert np.array_equal(source.maps["color"], noise())
    assert source.notes == ("color: a.png",)


@pytest.mark.parametrize(
    ("stored", "declared"),
    [
        (RED_IN_P3, {"cICP": bytes([12, 13, 0, 1])}),
        (RED_IN_P3, {"cHRM": struct.pack(">8I", *(round(1e5 * each) for each in P3_WHITE_FIRST))}),
        ((165, 81, 50), {"cICP": bytes([9, 13, 0, 1])}),
        ((188, 68, 50), {"cICP": bytes([1, 13, 0, 0])}),
        ((188, 46, 30), {"gAMA": struct.pack(">I", 55556)}),
    ],
)
def test_a_pngs_own_chunks_count(tmp_path, stored, declared):
    assert color_of(flat(tmp_path / "a.png", stored, pnginfo=chunks(**declared))) == pytest.approx(RED, abs=2)


@pytest.mark.parametrize(("transfer", "white"), [(16, 0.5807), (18, 0.75)])
def test_the_diffuse_white_of_an_hdr_png_is_white(tmp_path, transfer, white):
    path = flat(
        tmp_path / "a.png", (round(255 * white),) * 3, pnginfo=chunks(cICP=bytes([9, transfer, 0, 1]))
    )
    assert color_of(path) == pytest.approx([255] * 3, abs=1)
    flat(path, (round(240 * white),) * 3, pnginfo=chunks(cICP=bytes([9, transfer, 0, 1])))
    assert max(color_of(path)) < 235


@pytest.mark.parametrize("suffix", ["jpg", "png", "webp"])
def test_a_cameras_adobe_rgb_is_told_by_its_exif(tmp_path, suffix):
    exif = Image.Exif()
    exif[34665] = {40961: 0xFFFF, 40965: {1: "R03"}}
    path = flat(tmp_path / f"_DSC1.{suffix}", RED_IN_ADOBE, exif=exif.tobytes(), lossless=True)
    assert color_of(path) == pytest.approx(RED, abs=2)


def test_photoshops_and_bitmaps_profiles_count(tmp_path):
    plain = psd(np.full((8, 8, 3), RED_IN_P3, np.uint8))
    resource = struct.pack(">4sH2xI", b"8BIM", 1039, len(DISPLAY_P3)) + DISPLAY_P3
    (tmp_path / "a.psd").write_bytes(plain[:30] + struct.pack(">I", len(resource)) + resource + plain[34:])
    pixels = bytes(RED_IN_P3[::-1]) * 64
    info = struct.pack("<IiiHH40x4s52xII4x", 124, 8, 8, 1, 24, b"DEBM", 124 + len(pixels), len(DISPLAY_P3))
    (tmp_path / "a.bmp").write_bytes(struct.pack("<2s8xI", b"BM", 138) + info + pixels + DISPLAY_P3)
    assert [color_of(tmp_path / name) for name in ("a.psd", "a.bmp")] == [pytest.approx(RED, abs=1)] * 2


@pytest.mark.parametrize("way", ["chromaticities", "colorInteropID", "PRIMARIES"])
def test_floats_in_acescg_become_rec_709(tmp_path, way):
    ap1 = 0.713, 0.293, 0.165, 0.830, 0.128, 0.044, 0.32168, 0.33767
    path = tmp_path / ("a.hdr" if way == "PRIMARIES" else "a.exr")
    buffer = oiio.ImageBuf(np.full((8, 8, 3), (1.4154, 0.6089, 0.3136), np.float32))
    if way == "chromaticities":
        buffer.specmod().attribute(way, "float[8]", ap1)
    elif way == "colorInteropID":
        buffer.specmod().attribute(way, "lin_ap1_scene")
    assert buffer.write(str(path))
    if way == "PRIMARIES":
        path.write_bytes(
            path.read_bytes().replace(b"\n", f"\nPRIMARIES={' '.join(map(str, ap1))}\n".encode(), 1)
        )
    assert color_of(path) == pytest.approx([2.0085, 0.5069, 0.2491], abs=0.015)


def test_only_colour_maps_are_converted(tmp_path):
    flat(tmp_path / "rock_color.png", icc_profile=DISPLAY_P3)
    flat(tmp_path / "rock_normal.png", (140, 120, 254), icc_profile=DISPLAY_P3)
    flat(tmp_path / "rock_roughness.png", (128,) * 3, pnginfo=chunks(gAMA=struct.pack(">I", 100_000)))
    maps = sources.load([tmp_path]).maps
    assert maps["color"][0, 0].tolist() == pytest.approx(RED, abs=1)
    assert (maps["normal"][0, 0].tolist(), maps["roughness"][0, 0].tolist()) == ([140, 120, 254], [128])


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("scale", [1, 257])
def test_an_image_that_blender_has_open_is_converted_once(blender, tmp_path, packed, scale):
    pixels = np.full((8, 8, 3), np.multiply(RED_IN_P3, scale), np.uint8 if scale == 1 else np.uint16)
    data = write_file(path := tmp_path / "a.png", pixels).read_bytes()
    PngImagePlugin.putchunk(chunk := io.BytesIO(), b"cICP", bytes([12, 13, 0, 1]))
    path.write_bytes(data[:33] + chunk.getvalue() + data[33:])
    image = blender.data.images.load(str(path))
    if packed:
        image.pack()
    color = at_depth(sources.load([image]).maps["color"], np.uint8, color=True)
    assert color[0, 0].tolist() == pytest.approx(RED, abs=1)


def test_a_retouched_tile_is_converted(tmp_path, blender):
    api.pattern("waves", tmp_path / "set", size=32, variants=1)
    flat(tmp_path / "set/color_0.png", icc_profile=DISPLAY_P3)
    assert api.load(tmp_path / "set").images("color")[0][0, 0].tolist() == pytest.approx(RED, abs=1)


@pytest.mark.parametrize(
    ("mode", "embedded", "cause"),
    [
        ("RGB", DISPLAY_P3[:200], "damaged"),
        ("RGB", profile("Scanner"), "lookup tables"),
        ("CMYK", b"", "CMYK"),
    ],
    ids=range(3),
)
def test_a_profile_that_cannot_be_applied_gets_a_warning(tmp_path, mode, embedded, cause):
    Image.new("RGB", (8, 8), RED).convert(mode).save(path := tmp_path / "a.jpg", icc_profile=embedded)
    source = sources.load([path])
    assert source.maps["color"][0, 0].tolist() == pytest.approx(RED, abs=2)
    assert isinstance(source.notes[-1], WarningNote)
    assert cause in source.notes[-1]


def test_colours_that_srgb_lacks_are_counted(tmp_path):
    path = flat(tmp_path / "a.png", (0, 255, 0), icc_profile=DISPLAY_P3)
    assert "100% of it clipped" in sources.load([path]).notes[0]


@pytest.mark.parametrize(
    ("tags", "advice"),
    [
        ({50706: b"\1\4\0\0"}, "develop it first"),
        ({254: 1, 271: "Camera", 330: 8}, "develop it first"),
        ({}, "begins with a thumbnail"),
    ],
)
def test_a_thumbnail_is_never_tiled(blender, tmp_path, tags, advice):
    small, path = Image.new("RGB", (32, 24)), tmp_path / "a.tif"
    small.save(
        path, tiffinfo=tags, save_all=not tags, append_images=[] if tags else [small.resize((320, 240))]
    )
    for source in (path, blender.data.images.load(str(path))):
        with pytest.raises(SeamlessError, match=advice):
            api.tile(source)


def test_a_tiff_whose_thumbnail_comes_second_is_read(tmp_path):
    large = Image.fromarray(noise())
    large.save(path := tmp_path / "a.tif", save_all=True, append_images=[large.resize((8, 5))])
    assert np.array_equal(images.read(path), noise())


@pytest.mark.parametrize("settings", [{}, {"progressive": True}, {"restart_marker_rows": 1}])
def test_a_jpeg_is_read_without_its_end_marker_but_with_no_less(tmp_path, settings):
    Image.fromarray(noise(size=(48, 48))).save(path := tmp_path / "a.jpg", **settings)
    data, whole = path.read_bytes(), images.read(path)
    for lost in (1, 2):
        path.write_bytes(data[:-lost])
        assert np.array_equal(images.read(path), whole)
    last_part = max(data.rfind(bytes([0xFF, marker])) for marker in (0xC4, *range(0xD0, 0xD8)))
    for cut in (data[:-4], data[:-40], data[:last_part], data[:-400] + bytes(400)):
        path.write_bytes(cut)
        with pytest.raises(SeamlessError, match="cut off"):
            images.read(path)


@pytest.mark.parametrize(
    ("name", "start", "advice"),
    [
        ("a.heic", b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "HEIC .* Most Compatible"),
        ("a.jpg", b"\0\0\0\x18ftypmif1\0\0\0\0mif1heic", "HEIC .* export a JPEG"),
        ("a.avif", b"\0\0\0\x1cftypavif\0\0\0\0avifmif1", "AVIF .* export a PNG"),
        ("a.cr3", b"\0\0\0\x18ftypcrx \0\0\0\1", "develop it first"),
        ("a.cr2", b"II*\0\x10\0\0\0CR\2\0", "develop it first"),
        ("a.raf", b"FUJIFILMCCD-RAW ", "develop it first"),
    ],
)
def test_a_format_that_is_not_read_comes_with_advice(tmp_path, name, start, advice):
    (tmp_path / name).write_bytes(start + bytes(100))
    for source in (tmp_path / name, tmp_path):
        with pytest.raises(SeamlessError, match=advice):
            api.tile(source)
