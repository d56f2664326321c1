import struct
from contextlib import suppress

import numpy as np
import OpenImageIO as oiio
import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.files import header, png
from support.image_files import noise, write_file

SUFFIXES = ["png", "jpg", "tif", "webp", "tga", "bmp", "exr", "hdr"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_size_is_read_and_damage_is_only_ever_bad_input(tmp_path, suffix):
    data = write_file(tmp_path / f"a.{suffix}", noise()).read_bytes()
    assert header.parse(data).upright_size == (37, 23)
    assert header.parse(data).floating == (suffix in ("exr", "hdr"))
    rng = np.random.default_rng(0)
    for _ in range(1000):
        damaged = np.frombuffer(data, np.uint8).copy()
        damaged[rng.integers(-200, 200, 4)] = rng.choice([0, 1, 127, 255], 4)
        with suppress(SeamlessError):
            stated = header.parse(damaged[: rng.choice([len(data), rng.integers(400)])].tobytes())
            assert 1 <= stated.width <= 16384


def test_a_huge_header_is_refused():
    data = bytearray(png.encode(noise()))
    data[16:24] = struct.pack(">II", 100_000, 100_000)
    with pytest.raises(SeamlessError, match="100000x100000 pixels, past the limit"):
        header.parse(bytes(data))


@pytest.mark.parametrize("channels", [("height",), ("R", "G"), ("R", "G", "B", "depth.Z")])
def test_exr_channels_that_blender_would_misread_are_refused(tmp_path, channels):
    with pytest.raises(SeamlessError, match="has layers or unusual channels"):
        header.read(write_file(tmp_path / "a.exr", noise(len(channels), np.float32), channels))


def test_signed_tiff_is_refused(tmp_path):
    with pytest.raises(SeamlessError, match="signed"):
        header.read(write_file(tmp_path / "a.tif", noise(1, np.int16)))


@pytest.mark.parametrize("settings", [{}, {"compression": "piz"}, {"openexr:lineOrder": "decreasingY"}, None])
def test_an_exr_that_lacks_its_last_byte_is_refused_unopened(tmp_path, settings):
    path = write_file(tmp_path / "a.exr", noise(3, "float32", (70, 70)), **settings or {})
    if settings is None:
        lines, path = path, tmp_path / "tiled.exr"
        assert oiio.ImageBufAlgo.make_texture(oiio.MakeTxTexture, str(lines), str(path))
    assert header.parse(path.read_bytes()).width == 70
    with pytest.raises(SeamlessError, match="cut off"):
        header.parse(path.read_bytes()[:-1])
