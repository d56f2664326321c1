"""What an image file says of itself, read before any memory is taken for its pixels."""

from __future__ import annotations

import mmap
import re
import struct
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from ..errors import MissingFileError, SeamlessError
from ..limits import MAX_SIDE, MAX_SOURCE_PIXELS
from . import exr, png

Data = bytes | mmap.mmap
_UNKNOWN = "is not a PNG, JPEG, TIFF, WebP, TGA, BMP, DDS, PSD, EXR or HDR image"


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

    @property
    def upright_size(self) -> tuple[int, int]:
        return (self.height, self.width) if 5 <= self.orientation <= 8 else (self.width, self.height)


def read(path: Path) -> Header:
    """The header of a usable image. The format is told from the content, not from the name."""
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
    """As `read`, from a file's bytes. An error's message lacks its subject."""
    reader = next((reader for magic, reader in _READERS if re.match(magic, data[:32], re.DOTALL)), None)
    if reader is None:
        raise SeamlessError("is a web page, not an image" if is_web_page(data) else _UNKNOWN)
    try:
        header = reader(data)
    except (struct.error, LookupError, OverflowError):
        raise SeamlessError("is cut off or damaged") from None
    check_size(header.width, header.height)
    if not header.whole or min(header.width, header.height) < 1:
        raise SeamlessError("is cut off or damaged")
    return header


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
    at, kind, orientation = 8, b"", 1
    while kind != b"IEND" and at + 12 <= len(data):
        length, kind = struct.unpack_from(">I4s", data, at)
        if kind == b"eXIf":
            orientation = _orientation(data[at + 8 : at + 8 + length])
        at += length + 12
    return Header(width, height, colour_type in (0, 4), orientation=orientation, whole=kind == b"IEND")


def _jpeg(data: Data) -> Header:
    at, orientation, header = 2, 1, Header(0, 0)
    while True:
        if data[at] != 0xFF or data[at + 1] in (0, 0xFF):
            at += 1
            continue
        marker, length = struct.unpack_from(">xBH", data, at)
        if marker == 0xDA:
            return replace(header, orientation=orientation, whole=data.find(b"\xff\xd9", at) > 0)
        if marker == 0xE1 and data[at + 4 : at + 8] == b"Exif":
            orientation = _orientation(data[at + 4 : at + 2 + length])
        if 0xC0 <= marker <= 0xCF and marker not in (0xC4, 0xC8, 0xCC):
            height, width, components = struct.unpack_from(">HHB", data, at + 5)
            header = Header(width, height, components == 1)
        at += 2 + length


def _tags(data: Data) -> dict[int, int]:
    """The first value of each whole-number tag in the first directory of a TIFF or BigTIFF."""
    order = {b"II": "<", b"MM": ">"}[data[:2]]
    big = b"+" in data[2:4]
    word, size, counter = ("Q", 8, "Q") if big else ("I", 4, "H")
    (at,) = struct.unpack_from(order + word, data, size)
    (entries,) = struct.unpack_from(order + counter, data, at)
    at += struct.calcsize(counter)
    tags = {}
    for _ in range(min(entries, 4096)):
        tag, kind, count, pointer = struct.unpack_from(f"{order}HH{word}{word}", data, at)
        if code := {1: "B", 3: "H", 4: "I", 16: "Q"}.get(kind):
            inline = count * struct.calcsize(code) <= size
            (tags[tag],) = struct.unpack_from(order + code, data, at + 4 + size if inline else pointer)
        at += 4 + 2 * size
    return tags


def _orientation(exif: bytes) -> int:
    with suppress(struct.error, LookupError, OverflowError):  # Bad metadata does not spoil the pixels.
        return _tags(exif.removeprefix(b"Exif\0\0"))[274]
    return 1


def _tiff(data: Data) -> Header:
    tags = _tags(data)
    sample_format = tags.get(339, 1)
    if sample_format not in (1, 3, 4):
        raise SeamlessError("holds signed or complex numbers, not a texture: save it as unsigned or float")
    floating = sample_format == 3 or tags.get(258, 1) > 16
    header = Header(tags[256], tags[257], tags.get(262) in (0, 1), floating, tags.get(274, 1))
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
    at, orientation = 12, 1
    while at + 8 <= min(len(data), length + 8):
        kind, size = struct.unpack_from("<4sI", data, at)
        if kind == b"EXIF":
            orientation = _orientation(data[at + 8 : at + 8 + size])
        at += 8 + size + size % 2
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
    at, attributes = 8, {}
    while data[at]:
        name, kind, _ = [*data[at : at + 520].split(b"\0", 2), b"", b""][:3]
        at += len(name) + len(kind) + 6
        (size,) = struct.unpack_from("<I", data, at - 4)
        attributes[name] = data[at : at + size]
        at += size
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
        header
        if several_parts
        else replace(header, whole=_exr_is_whole(data, at + 1, b"tiles" in attributes))
    )


def _exr_is_whole(data: Data, table: int, tiled: bool) -> bool:
    """Whether the last block that the table of offsets lists ends within the file."""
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
    at = 26
    for _ in range(3):  # The palette, the resources and the layers come before the merged picture.
        at += 4 + struct.unpack_from(">I", data, at)[0]
    rows, (method,) = channels * height, struct.unpack_from(">H", data, at)
    needed = rows * ((width * bits + 7) // 8) if method == 0 else 2 * rows
    if method == 1 and needed <= len(data):
        needed += int(np.frombuffer(data[at + 2 : at + 2 + needed].ljust(needed), ">u2").sum(dtype=np.int64))
    return Header(width, height, mode == 1, floating=bits == 32, whole=len(data) >= at + 2 + needed)


_READERS = (
    (png.SIGNATURE, _png),
    (rb"\xff\xd8\xff", _jpeg),
    (rb"II[*+]\0|MM\0[*+]", _tiff),
    (rb"RIFF....WEBP", _webp),
    (rb"BM.{12}[\x0c\x28\x34\x38\x6c\x7c]\0\0\0", _bmp),
    (exr.SIGNATURE, _exr),
    (rb"#\?(RADIANCE|RGBE)", _hdr),
    (rb"DDS \x7c\0\0\0", _dds),
    (rb"8BPS\0\x01", _psd),
    # TGA has no signature: these are the palette flag, the image type and the bits of a pixel.
    (rb".[\0\x01][\x01-\x03\x09-\x0b].{13}[\x08\x0f\x10\x18\x20]", _tga),
)
