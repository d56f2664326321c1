"""The colour space that an image file declares, in each of the ways that its format allows."""

from __future__ import annotations

import re
import struct
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..maps import color_space as spaces
from ..maps.color_space import ColorSpace, Curve, power, table, with_colorants, with_primaries
from ..pixels import srgb_to_linear
from . import cicp, containers, icc
from .containers import DAMAGE, Data, Directory

_LARGEST_PROFILE = 8 << 20
_SRGB_GAMMAS = (2.15, 2.25)
"""Writers that know no better than a gamma state one between these for sRGB."""
_NOT_RGB = "only RGB and grey are converted truly"

_TRANSFER, _WHITE_POINT, _PRIMARIES, _EXIF, _PROFILE = 301, 318, 319, 34665, 34675
_COLOR_SPACE, _INTEROPERABILITY, _GAMMA = 40961, 40965, 42240
_INTEROP_CURVES = {
    "lin": power(1),
    "srgb": srgb_to_linear,
    "g18": power(1.8),
    "g22": power(2.2),
    "g24": power(2.4),
}
_INTEROP_PRIMARIES = {
    "ap0": spaces.ACES_AP0,
    "ap1": spaces.ACES_AP1,
    "rec709": spaces.REC709,
    "p3d65": spaces.DISPLAY_P3,
    "rec2020": spaces.REC2020,
    "adobergb": spaces.ADOBE_RGB,
}
"""The Color Interop Forum names a space by its curve and its primaries, as in "lin_ap1_scene"."""


def declared(data: Data, file_format: str) -> ColorSpace | None:
    """Returns None if the file declares nothing. What cannot be used comes back with its `obstacle`."""
    try:
        return _READERS[file_format](data) if file_format in _READERS else None
    except (*DAMAGE, ValueError, zlib.error):
        return ColorSpace("a colour space", obstacle="its description is damaged")


def _gamma_curve(gamma: float) -> Curve | None:
    if not 0.1 <= gamma <= 10:
        raise ValueError("no gamma")
    return None if _SRGB_GAMMAS[0] <= gamma <= _SRGB_GAMMAS[1] else power(gamma)


def _png(data: Data) -> ColorSpace | None:
    """Reads a PNG's colour chunks, in the order that the third edition of the standard gives."""
    chunks = {kind: span.of(data) for kind, span in containers.png_chunks(data).items() if kind != b"IDAT"}
    if b"cICP" in chunks:
        space = cicp.color_space(chunks[b"cICP"])
        if not (space.obstacle and b"iCCP" in chunks):
            return space
    if b"iCCP" in chunks:
        packed = chunks[b"iCCP"].partition(b"\0")[2][1:]
        return icc.color_space(zlib.decompressobj().decompress(packed, _LARGEST_PROFILE))
    if b"sRGB" in chunks:
        return None
    if not chunks.keys() & {b"cHRM", b"gAMA"}:
        return _exif(chunks.get(b"eXIf", b""))
    gamma = 1e5 / max(1, int.from_bytes(chunks[b"gAMA"])) if b"gAMA" in chunks else 2.2
    if b"cHRM" in chunks:
        white_first = [each / 1e5 for each in struct.unpack(">8I", chunks[b"cHRM"])]
        space = with_primaries("its stated primaries", white_first[2:] + white_first[:2], power(gamma))
        if not replace(space, curves=()).is_ours(np.dtype(np.uint8)):
            return space if b"gAMA" in chunks else replace(space, curves=())
    return with_primaries(f"gamma {gamma:.2g}", spaces.REC709, _gamma_curve(gamma))


def _jpeg(data: Data) -> ColorSpace | None:
    frames = (span for marker, span in containers.jpeg_segments(data) if marker in (0xC0, 0xC1, 0xC2))
    if any(data[span.start + 5] == 4 for span in frames):
        return ColorSpace("CMYK", obstacle=_NOT_RGB)
    # Each part of a profile begins with its number, and the count of all.
    if parts := sorted(containers.jpeg_parts(data, 0xE2, b"ICC_PROFILE\0")):
        return icc.color_space(b"".join(part[2:] for part in parts))
    return _exif(b"".join(containers.jpeg_parts(data, 0xE1, b"Exif\0\0")[:1]))


def _webp(data: Data) -> ColorSpace | None:
    chunks = containers.webp_chunks(data)
    if b"ICCP" in chunks:
        return icc.color_space(chunks[b"ICCP"].of(data))
    return _exif(chunks[b"EXIF"].of(data)) if b"EXIF" in chunks else None


def _tiff(data: Data) -> ColorSpace | None:
    tags = Directory(data)
    if model := {5: "CMYK", 8: "Lab", 9: "Lab", 10: "Lab"}.get(tags.get(262)):
        return ColorSpace(model, obstacle=_NOT_RGB)
    return _tagged(tags)


def _exif(exif: bytes) -> ColorSpace | None:
    with suppress(*DAMAGE):  # Most EXIF data says nothing of colour, so its damage is no loss.
        return _tagged(Directory.of_exif(exif))
    return None


def _tagged(tags: Directory) -> ColorSpace | None:
    if _PROFILE in tags:
        return icc.color_space(tags.content(_PROFILE))
    curve = None
    if exif := tags.within(_EXIF):
        if exif.get(_COLOR_SPACE) == 1:
            return None
        # By the DCF standard, a camera marks Adobe RGB as uncalibrated, with the rules "R03". Some write 2.
        rules = exif.within(_INTEROPERABILITY)
        if exif.get(_COLOR_SPACE) == 2 or (rules and rules.content(1).startswith(b"R03")):
            return with_primaries("Adobe RGB", spaces.ADOBE_RGB, power(563 / 256))
        curve = _gamma_curve(exif.fractions(_GAMMA, 1)[0]) if _GAMMA in exif else None
    if _TRANSFER in tags and tags.get(258, 8) <= 16:
        curve = table(np.array(tags.numbers(_TRANSFER, 1 << tags.get(258, 8))) / 65535)
    primaries = tags.fractions(_PRIMARIES, 6) if _PRIMARIES in tags else spaces.REC709[:6]
    white = tags.fractions(_WHITE_POINT, 2) if _WHITE_POINT in tags else spaces.REC709[6:]
    return with_primaries("its stated primaries", [*primaries, *white], curve)


def _psd(data: Data) -> ColorSpace | None:
    if model := {4: "CMYK", 7: "multichannel", 8: "duotone", 9: "Lab"}.get(data[25]):
        return ColorSpace(model, obstacle=_NOT_RGB)
    profile = containers.psd_resources(data).get(1039)
    space = icc.color_space(profile.of(data)) if profile else None
    return replace(space, curves=()) if space and data[23] == 32 else space  # Its floats are always linear.


def _bmp(data: Data) -> ColorSpace | None:
    if data[14] < 108:
        return None
    kind, *numbers = struct.unpack_from("<4s9i3I", data, 70)
    if kind == b"DEBM":
        at, size = struct.unpack_from("<II", data, 126)
        return icc.color_space(data[14 + at : 14 + at + size])
    if kind == b"KNIL":
        return ColorSpace("an ICC profile", obstacle="it is in another file")
    if kind == bytes(4) and all(numbers[9:]):
        curves = [power(gamma / 65536) for gamma in numbers[9:]]
        return with_colorants("its stated primaries", np.reshape(numbers[:9], (3, 3)).T / (1 << 30), curves)
    return None


def _tga(data: Data) -> ColorSpace | None:
    if data[-18:] != b"TRUEVISION-XFILE.\0" or not (extension := int.from_bytes(data[-26:-22], "little")):
        return None
    above, below = struct.unpack_from("<HH", data, extension + 478)
    # The standard has writers state 1 for an image that they have not corrected.
    if not (above and below) or above == below:
        return None
    return with_primaries(f"gamma {above / below:.2g}", spaces.REC709, _gamma_curve(above / below))


def _exr(data: Data) -> ColorSpace | None:
    attributes = containers.exr_attributes(data)[0]
    stated = re.sub(rb"\W", b"_", attributes.get(b"colorInteropID", b"")[:60]).decode()
    curve, primaries, *_ = *stated.split("_"), ""
    if curve in _INTEROP_CURVES and primaries in _INTEROP_PRIMARIES:
        return with_primaries(stated, _INTEROP_PRIMARIES[primaries], _INTEROP_CURVES[curve])
    if b"chromaticities" in attributes:
        return with_primaries("its stated primaries", struct.unpack("<8f", attributes[b"chromaticities"]))
    return None if stated in ("", "data", "unknown") else ColorSpace(stated, obstacle="it is not known")


def _hdr(data: Data) -> ColorSpace | None:
    text = data[:65536].partition(b"\n\n")[0]
    if b"FORMAT=32-bit_rle_xyze" in text:
        return with_primaries("CIE XYZ", spaces.CIE_XYZ)
    stated = re.findall(rb"\nPRIMARIES=(.*)", text)
    return with_primaries("its stated primaries", list(map(float, stated[-1].split()))) if stated else None


_READERS: dict[str, Callable[[Data], ColorSpace | None]] = {
    "PNG": _png,
    "JPEG": _jpeg,
    "TIFF": _tiff,
    "WebP": _webp,
    "BMP": _bmp,
    "EXR": _exr,
    "HDR": _hdr,
    "PSD": _psd,
    "TGA": _tga,
}
