import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageOps

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.maps.depth import widened
from seamless_textures.core.pixels import to_float
from seamless_textures.seamless_addon.io import images
from support.image_files import noise, read_file, write_file
from support.shared import DATA, needs_shared

LOSSLESS = [
    *((suffix, d, c) for suffix in ("png", "tif") for d in (np.uint8, np.uint16) for c in (1, 2, 3, 4)),
    *(("exr", np.float32, channels) for channels in (1, 2, 3, 4)),
    ("tga", np.uint8, 4),
    ("bmp", np.uint8, 3),
    ("webp", np.uint8, 3),
]


@pytest.mark.parametrize(("suffix", "depth", "channels"), LOSSLESS)
def test_values_survive_a_file_whatever_the_view(blender, tmp_path, suffix, depth, channels):
    view = blender.context.scene.view_settings
    view.view_transform, view.exposure = "AgX", 2
    image, path = noise(channels, depth), tmp_path / f"a.{suffix}"
    images.write(path, image, color=suffix != "exr")
    if suffix == "tif" and channels < 3:
        image = image[..., [0, 0, 0, 1][: channels + 2]]
    for read in (images.read(path), read_file(path)):
        assert read.dtype == depth
        np.testing.assert_array_equal(read, image)
    assert not blender.data.images


@pytest.mark.parametrize(("suffix", "depth", "channels"), [*LOSSLESS[:-1], ("tif", np.float32, 3)])
def test_another_writers_files_are_read_under_any_name(tmp_path, suffix, depth, channels):
    image = noise(channels, depth)
    path = write_file(tmp_path / f"a.{suffix}", image).rename(tmp_path / "error 石.jpg")
    np.testing.assert_array_equal(images.read(path), image)


@pytest.mark.parametrize(("color", "expected"), [(True, 0.2159), (False, 0.502)])
def test_only_colour_goes_between_srgb_and_linear(tmp_path, color, expected):
    images.write(tmp_path / "a.exr", np.full((8, 8, 3), 128, np.uint8), color=color)
    linear = read_file(tmp_path / "a.exr")
    np.testing.assert_allclose(linear[0, 0], [expected] * 3, atol=1e-4)
    images.write(tmp_path / "a.jpg", linear, color=color)
    np.testing.assert_array_equal(read_file(tmp_path / "a.jpg"), 128)


def test_opaque_alpha_is_dropped_and_numbers_are_finite(tmp_path):
    image = np.ones((1, 5, 4), np.float32)
    image[0, :, 0] = np.nan, np.inf, -np.inf, -3, 7
    read = images.read(write_file(tmp_path / "a.exr", image))
    assert read.shape == (1, 5, 3)
    assert read[0, :, 0].tolist() == [0, 7, -3, -3, 7]


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("suffix", ["jpg", "tif"])
def test_photos_are_turned_upright(tmp_path, orientation, suffix):
    path = write_file(tmp_path / f"a.{suffix}", noise(), Orientation=orientation)
    # EXIF says on which side the first stored row lies, and on which the first column.
    sides = ["top left", "top right", "bottom right", "bottom left"]
    sides += ["left top", "right top", "right bottom", "left bottom"]
    side = sides[orientation - 1]
    upright = read_file(path).swapaxes(0, 1) if side.startswith(("left", "right")) else read_file(path)
    upright = upright[:: -1 if "bottom" in side else 1, :: -1 if "right" in side else 1]
    np.testing.assert_allclose(images.read(path).astype(int), upright, atol=4)


@needs_shared
def test_every_file_of_the_formats_folder_agrees_with_another_reader_or_is_refused():
    paths = sorted(path for path in (DATA / "formats").rglob("*") if path.is_file())
    assert paths
    for path in paths:
        if cause := {"earthlab.tif": "holds signed", "LICENSE.txt": "is not a PNG"}.get(path.name):
            with pytest.raises(SeamlessError, match=f"{path.name} {cause}"):
                images.read(path)
        elif path.suffix == ".jpg":
            with Image.open(path) as file:
                expected = np.asarray(ImageOps.exif_transpose(file).convert("RGB"), int)
            assert np.abs(images.read(path) - expected).max() <= 1, path.name
        else:
            np.testing.assert_array_equal(images.read(path), read_file(path), err_msg=path.name)


@pytest.mark.parametrize(
    ("suffix", "mode", "settings"),
    [
        *(("jpg", mode, {"progressive": True}) for mode in ("RGB", "L", "CMYK")),
        *(("tga", mode, {"rle": rle}) for mode in ("RGBA", "RGB", "L", "LA", "P") for rle in (True, False)),
        ("tga", "RGB", {"orientation": 1}),
        *(("bmp", mode, {}) for mode in ("1", "L", "P")),
        *(("tif", mode, {"compression": "tiff_lzw"}) for mode in ("1", "P", "CMYK", "LA", "RGBA")),
        ("tif", "RGB", {"compression": "jpeg"}),
        ("webp", "RGB", {}),
        ("webp", "RGBA", {"lossless": True, "exact": True}),
    ],
)
def test_kinds_of_file_that_pillow_writes(tmp_path, suffix, mode, settings):
    picture = Image.fromarray(noise(4 if "A" in mode else 3)).convert(mode)
    picture.save(path := tmp_path / f"a.{suffix}", **settings)
    with Image.open(path) as file:
        expected = np.asarray(file.convert("RGBA"), int)
    np.testing.assert_allclose(widened(images.read(path), rgb=True, alpha=True).astype(int), expected, atol=1)


@pytest.mark.parametrize(
    ("suffix", "depth", "channels"),
    [*(("exr", np.float16, n) for n in (1, 2, 3, 4)), ("hdr", np.float32, 3), ("tif", np.float32, 1)],
)
def test_half_and_radiance_floats(tmp_path, suffix, depth, channels):
    image = np.abs(noise(channels, np.float32)) / 5
    path = write_file(tmp_path / f"a.{suffix}", image.astype(depth))
    np.testing.assert_allclose(images.read(path), image, atol=1 / 128 if suffix == "hdr" else 1e-3)


@pytest.mark.parametrize("suffix", ["png", "jpg", "tif", "webp", "tga", "bmp", "exr", "hdr"])
@pytest.mark.parametrize("kept", [0.01, 0.5, 0.9])
def test_a_cut_off_file_is_refused_quietly(blender, tmp_path, capfd, suffix, kept):
    path = write_file(tmp_path / f"a.{suffix}", noise(size=(96, 96)))
    os.truncate(path, int(path.stat().st_size * kept))
    with pytest.raises(SeamlessError, match=f"a.{suffix} is cut off"):
        images.read(path)
    assert capfd.readouterr() == ("", "")
    assert not blender.data.images


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (None, "does not exist"),
        (b"", "is empty"),
        (b"<!DOCTYPE html>", "is a web page"),
        (b"x", "is not a PNG"),
    ],
)
def test_what_is_no_image_is_refused_by_name(tmp_path, data, cause):
    if data is not None:
        (tmp_path / "a.png").write_bytes(data)
    with pytest.raises(SeamlessError, match=f"a.png {cause}"):
        images.read(tmp_path / "a.png")


def test_an_unknown_suffix_is_refused(tmp_path):
    with pytest.raises(SeamlessError, match="gif"):
        images.write(tmp_path / "a.gif", noise(), color=True)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("depth", "color", "space"),
    [
        (np.uint8, True, "sRGB"),
        (np.uint8, False, "Non-Color"),
        (np.uint16, False, "Non-Color"),
        (np.float32, True, "Linear Rec.709"),
        (np.float32, False, "Non-Color"),
    ],
)
def test_a_packed_image_survives_a_move(blender, tmp_path, depth, color, space):
    image = noise(4, depth)
    images.pack("a/b", image, color=color).use_fake_user = True
    blender.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    (tmp_path / "moved").mkdir()
    blender.ops.wm.open_mainfile(filepath=str((tmp_path / "a.blend").rename(tmp_path / "moved" / "b.blend")))
    block = blender.data.images["a/b"]
    assert (block.colorspace_settings.name, block.alpha_mode) == (space, "CHANNEL_PACKED")
    assert block.filepath.replace(os.sep, "/") == f"//textures/a_b{images.suffix(image)}"
    assert not block.use_half_precision
    np.testing.assert_allclose(np.reshape(block.pixels[:], image.shape)[::-1], to_float(image), atol=1e-6)


def test_an_aces_configuration(tmp_path):
    script = """
import sys, pathlib, numpy as np
from seamless_textures.seamless_addon.io import images
for path in sorted(pathlib.Path(sys.argv[1]).glob("*.*")):
    image = images.read(path)
    images.write(path.with_suffix(".tif" if path.suffix == ".png" else ".exr"), image, color=True)
    for color in (True, False):
        print("space:", images.pack("a", image, color=color).colorspace_settings.name)
"""
    whole, floats = noise(3, np.uint16), noise(3, np.float32)
    write_file(tmp_path / "a.png", whole)
    write_file(tmp_path / "b.exr", floats)
    aces = os.environ | {"OCIO": "ocio://cg-config-v1.0.0_aces-v1.3_ocio-v2.1"}
    run = subprocess.run([sys.executable, "-c", script, tmp_path], env=aces, capture_output=True, text=True)
    spaces = [line[7:] for line in run.stdout.splitlines() if line.startswith("space: ")]
    assert spaces == ["sRGB - Texture", "Raw", "Linear Rec.709 (sRGB)", "Raw"], run.stderr
    np.testing.assert_array_equal(read_file(tmp_path / "a.tif"), whole)
    np.testing.assert_array_equal(read_file(tmp_path / "b.exr"), floats)
