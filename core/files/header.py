"""What an image file says of itself, read before any memory is taken for its pixels."""

from __future__ import annotations

import itertools
import mmap
import re
import struct
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

import numpy as np

from ..errors import MissingFileError, SeamlessError
from ..limits import MAX_SIDE, MAX_SOURCE_PIXELS
from ..maps.color_space import ColorSpace
from . import containers, exr, png
from .containers import DAMAGE, START_OF_SCAN, Data, Directory
from .declared_color import declared

_UNKNOWN = "is not a PNG, JPEG, TIFF, WebP, TGA, BMP, DDS, PSD, EXR or HDR image"
_RAW = "is a camera's raw file: develop it first, as in darktable or Lightroom, and export a TIFF or a JPEG"
_CONVERT = "which is not read: open it in an image editor, and export a PNG or a JPEG"
_REFUSED = (
    (rb"II\*\0.{4}CR\x02|IIR[OS]|MMOR|IIU\0|II.{4}HEAPCCDR|FUJIFILMCCD|FOVb|\0MRM|.{4}ftypcrx ", _RAW),
    (rb".{4}ftyp(....)*avi[fs]", f"is an AVIF image, {_CONVERT}"),
    (
        rb".{4}ftyp(hei[cxms]|hev[cxms]|m[is]f1)",
        "is a HEIC image, which is not read: export a JPEG from Photos or Preview, "
        "or set an iPhone's Settings > Camera > Formats to Most Compatible",
    ),
    (rb".{4}ftyp", "is a video, not an image: export one frame as a PNG or a JPEG"),
    (rb"\xff\x0a|\0\0\0\x0cJXL ", f"is a JPEG XL image, {_CONVERT}"),
    (rb"\xff\x4f\xff\x51|\0\0\0\x0cjP  ", f"is a JPEG 2000 image, {_CONVERT}"),
    (rb"GIF8[79]a", f"is a GIF image, {_CONVERT}"),
)
"""How files begin that people take for images that we read, and what to tell them."""
_MOST_IMAGES = 16
"""How many of a TIFF's further images are compared with its first."""


class ThumbnailError(SeamlessError):
    """The first image in a file is only a preview of the picture."""


@dataclass(frozen=True)
class Header:
    width: int
    height: int
    grey: bool = False
    floating: bool = False
    orientation: int = 1
    """As EXIF numbers them: 1 is upright."""
    whole: bool = True
    """False where the file is seen to end early. Decoders fill in the rest without a word."""
    alpha: Literal["straight", "associated", "spare"] = "straight"
    """What a fourth channel is: an opacity, one by which the colours are multiplied, or something else."""
    bare: bool = False
    """Of an EXR: it has no attributes but those that it must have."""
    unclosed: bool = False
    """Of a JPEG: it lacks its end marker, so only decoding can tell whether more is missing."""
    color_space: ColorSpace | None = field(default=None, compare=False)
    """The one that the file declares."""

    @property
    def upright_size(self) -> tuple[int, int]:
        return (self.height, self.width) if 5 <= self.orientation <= 8 else (self.width, self.height)


def read(path: Path) -> Header:
    """Returns the header of a usable image. The format is told from the content, not from the name."""
    try:
        if not path.is_file():
            raise SeamlessError("is not a file") if path.exists() else MissingFileError("does not exist")
        if path.stat().st_size == 0:
            raise SeamlessError("is empty")
        with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            return parse(data)
    except OSError as error:
        raise SeamlessError(f"{path} cannot be read: {error.strerror}") from error
    except SeamlessError as error:
        raise type(error)(f"{path} {error}") from None


def parse(data: Data) -> Header:
    """Returns the header in a file's bytes. An error's message lacks its subject, the file's name."""
    if refusal := next((text for magic, text in _REFUSED if re.match(magic, data[:32], re.DOTALL)), None):
        raise (ThumbnailError if refusal == _RAW else SeamlessError)(refusal)
    name = next(
        (name for name, (magic, _) in _READERS.items() if re.match(magic, data[:32], re.DOTALL)), None
    )
    if name is None:
        raise SeamlessError("is a web page, not an image" if is_web_page(data) else _UNKNOWN)
    try:
        header = _READERS[name][1](data)
    except DAMAGE:
        raise SeamlessError("is cut off or damaged") from None
    check_size(header.width, header.height)
    if not header.whole or min(header.width, header.height) < 1:
        raise SeamlessError("is cut off or damaged")
    return replace(header, color_space=declared(data, name))


def is_web_page(data: Data) -> bool:
    return bool(re.search(rb"<(!doctype|html|head|\?xml)", data[:512], re.IGNORECASE))


def check_size(width: int, height: int) -> None:
    """Refuses a source of too many pixels. The message lacks its subject."""
    if max(width, height) > MAX_SIDE or width * height > MAX_SOURCE_PIXELS:
        raise SeamlessError(
            f"is {width}x{height} pixels, past the limit of {MAX_SIDE} a side "
            f"and {MAX_SOURCE_PIXELS // 10**6} megapixels"
        )


def _png(data: Data) -> Header:
    width, height, colour_type = struct.unpack_from(">IIxB", data, 16)
    chunks = containers.png_chunks(data)
    orientation = _orientation(chunks[b"eXIf"].of(data)) if b"eXIf" in chunks else 1
    return Header(width, height, colour_type in (0, 4), orientation=orientation, whole=b"IEND" in chunks)


def _jpeg(data: Data) -> Header:
    height = width = components = 0
    for marker, span in containers.jpeg_segments(data):
        if 0xC0 <= marker <= 0xCF and marker not in (0xC4, 0xC8, 0xCC):
            height, width, components = struct.unpack_from(">xHHB", data, span.start)
    exif = b"".join(containers.jpeg_parts(data, 0xE1, b"Exif\0\0")[:1])
    header = Header(width, height, components == 1, orientation=_orientation(exif))
    if data.find(b"\xff\xd9", span.start) > 0:
        return header
    # A download that broke off may have left zeros, which would decode.
    whole = any(data[-16:]) and _has_every_scan(data, span.start - 4, components)
    return replace(header, whole=whole, unclosed=True)


def _has_every_scan(data: Data, at: int, components: int) -> bool:
    """Tells whether a JPEG's scans from byte `at` on give all 64 coefficients to their last bit."""
    given = set()
    while at >= 0:
        count = data[at + 4]
        first, last, bits = struct.unpack_from("3B", data, at + 5 + 2 * count)
        if bits % 16 == 0:
            given |= set(
                itertools.product(data[at + 5 : at + 5 + 2 * count : 2], range(first, min(last, 63) + 1))
            )
        at = data.find(bytes([0xFF, START_OF_SCAN]), at + 2)
    return len(given) == 64 * components


def _orientation(exif: bytes) -> int:
    with suppress(*DAMAGE):  # Bad metadata does not spoil the pixels.
        return Directory.of_exif(exif)[274]
    return 1


def _check_first_image(data: Data, tags: Directory) -> None:
    """Refuses a TIFF whose first image, the only one that Blender decodes, is not the picture itself."""
    dng_version, sub_images, maker, mosaic, linear_raw = 50706, 330, 271, 32803, 34892
    others, widest = [tags.following], 0
    with suppress(*DAMAGE):
        others += tags.numbers(sub_images, _MOST_IMAGES) if sub_images in tags else ()
        for at in itertools.islice(filter(None, others), _MOST_IMAGES):
            other = Directory(data, at)
            widest = max(widest, other.get(256))
            others.append(other.following)
    # Not every writer marks its thumbnail as one.
    reduced = tags.get(254) & 1 or tags.get(255) == 2 or widest >= 2 * tags.get(256) > 0
    if (
        dng_version in tags
        or tags.get(262) in (mosaic, linear_raw)
        or (maker in tags and sub_images in tags and (reduced or 256 not in tags))
    ):
        raise ThumbnailError(_RAW)
    if reduced and widest > tags.get(256):
        raise ThumbnailError(
            "begins with a thumbnail, and only that would be read: save its full image alone"
        )


def _tiff(data: Data) -> Header:
    tags = Directory(data)
    _check_first_image(data, tags)
    sample_format = tags.get(339, 1)
    if sample_format not in (1, 3, 4):
        raise SeamlessError("holds signed or complex numbers, not a texture: save it as unsigned or float")
    floating = sample_format == 3 or tags.get(258, 1) > 16
    header = Header(tags[256], tags[257], tags.get(262, 2) in (0, 1), floating, tags.get(274, 1))
    return replace(header, alpha={0: "spare", 1: "associated"}.get(tags.get(338, 2), "straight"))  # type: ignore[arg-type]


def _webp(data: Data) -> Header:
    length, kind = struct.unpack_from("<I4x4s", data, 4)
    if kind == b"VP8X":
        width, height = (1 + int.from_bytes(data[at : at + 3], "little") for at in (24, 27))
    elif kind == b"VP8L":
        (bits,) = struct.unpack_from("<I", data, 21)
        width, height = 1 + (bits & 0x3FFF), 1 + (bits >> 14 & 0x3FFF)
    else:
        width, height = (side & 0x3FFF for side in struct.unpack_from("<HH", data, 26))
    exif = containers.webp_chunks(data).get(b"EXIF")
    orientation = _orientation(exif.of(data)) if exif else 1
    return Header(width, height, orientation=orientation, whole=len(data) >= length + 8)


def _bmp(data: Data) -> Header:
    start, version = struct.unpack_from("<II", data, 10)
    width, height, bits = struct.unpack_from("<HH2xH" if version == 12 else "<ii2xH", data, 18)
    run_length = version > 12 and data[30] in (1, 2)
    needed = 0 if run_length else start + (width * bits + 31) // 32 * 4 * abs(height)
    return Header(width, abs(height), whole=len(data) >= needed)


def _tga(data: Data) -> Header:
    kind, width, height, bits = struct.unpack_from("<2xB9xHHB", data)
    needed = 0 if kind > 8 else 18 + data[0] + width * height * (bits // 8)
    return Header(width, height, kind % 8 == 3, whole=len(data) >= needed)


def _hdr(data: Data) -> Header:
    height, width = re.findall(rb"\n[-+]Y +(\d{1,9}) +[-+]X +(\d{1,9})", data[:65536])[0]
    return Header(int(width), int(height), floating=True)


def _exr(data: Data) -> Header:
    attributes, table = containers.exr_attributes(data)
    left, top, right, bottom = struct.unpack("<4i", attributes[b"dataWindow"])
    channels = re.findall(rb"([^\0]+)\0.{16}", attributes[b"channels"][:65536], re.DOTALL)
    colours = {channel.upper() for channel in channels} - {b"A"}
    grey = colours in ({b"Y"}, {b"R"}, {b"G"}, {b"B"}, {b"V"})
    triple = any(colours.issuperset(names.split()) for names in (b"R G B", b"X Y Z", b"Y RY BY"))
    # Blender gives no pixels for layers, and made-up ones for channels of other names.
    if not (grey or triple) or any(b"." in channel for channel in channels):
        raise SeamlessError("has layers or unusual channels: save it as one grey or RGB image")
    width, height = right - left + 1, bottom - top + 1
    header = Header(width, height, grey, floating=True, alpha="associated", bare=len(attributes) == 8)
    several_parts = data[5] & 0x10
    return (
        header if several_parts else replace(header, whole=_exr_is_whole(data, table, b"tiles" in attributes))
    )


def _exr_is_whole(data: Data, table: int, tiled: bool) -> bool:
    """Tells whether the last block that the table of offsets lists ends within the file."""
    first, last = len(data), 0
    while table < first:
        (offset,) = struct.unpack_from("<Q", data, table)
        first, last, table = min(first, offset), max(last, offset), table + 8
    start = last + (16 if tiled else 4)
    return first >= table and start + 4 + struct.unpack_from("<I", data, start)[0] <= len(data)


def _dds(data: Data) -> Header:
    height, width, depth, kind, bits, faces = struct.unpack_from("<II4xI56x4sI20xI", data, 12)
    code = struct.unpack_from("<I", data, 128)[0] if kind == b"DX10" else 0
    if faces & 0x200 or (faces & 0x200000 and depth > 1):
        raise SeamlessError("is a cube map or a volume, not a texture")
    blocks = (width + 3) // 4 * ((height + 3) // 4)
    if kind in (b"DXT1", b"ATI1", b"BC4U") or code in (70, 71, 72, 79, 80, 81):
        needed = 8 * blocks
    else:  # No other format has less than a byte for a pixel.
        needed = (
            16 * blocks if kind.isalnum() and code not in range(1, 70) else width * height * max(1, bits // 8)
        )
    grey = kind in (b"ATI1", b"BC4U") or code in (79, 80)
    header = Header(width, height, grey, floating=code in (94, 95, 96), whole=len(data) >= 128 + needed)
    return replace(header, alpha="associated") if kind in (b"DXT2", b"DXT4") else header


def _psd(data: Data) -> Header:
    channels, height, width, bits, mode = struct.unpack_from(">HIIHH", data, 12)
    # The fifth byte of the version's record tells whether the merged picture is real, or a white stand-in.
    if (version := containers.psd_resources(data).get(1057)) and not data[version.start + 4]:
        raise SeamlessError("has no merged picture: save it with Maximize Compatibility, or as a PNG")
    at = 26
    for _ in range(3):  # The palette, the resources and the layers come before the merged picture.
        at += 4 + struct.unpack_from(">I", data, at)[0]
    rows, (method,) = channels * height, struct.unpack_from(">H", data, at)
    needed = rows * ((width * bits + 7) // 8) if method == 0 else 2 * rows
    if method == 1 and needed <= len(data):
        needed += int(np.frombuffer(data[at + 2 : at + 2 + needed].ljust(needed), ">u2").sum(dtype=np.int64))
    return Header(width, height, mode == 1, floating=bits == 32, whole=len(data) >= at + 2 + needed)


_READERS = {
    "PNG": (png.SIGNATURE, _png),
    "JPEG": (rb"\xff\xd8\xff", _jpeg),
    "TIFF": (rb"II[*+]\0|MM\0[*+]", _tiff),
    "WebP": (rb"RIFF....WEBP", _webp),
    "BMP": (rb"BM.{12}[\x0c\x28\x34\x38\x6c\x7c]\0\0\0", _bmp),
    "EXR": (exr.SIGNATURE, _exr),
    "HDR": (rb"#\?(RADIANCE|RGBE)", _hdr),
    "DDS": (rb"DDS \x7c\0\0\0", _dds),
    "PSD": (rb"8BPS\0\x01", _psd),
    # TGA has no signature: these are the palette flag, the image type and the bits of a pixel.
    "TGA": (rb".[\0\x01][\x01-\x03\x09-\x0b].{13}[\x08\x0f\x10\x18\x20]", _tga),
}
