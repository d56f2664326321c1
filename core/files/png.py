"""A PNG writer. Blender's is slow, has no grey, and divides 16-bit colour by alpha."""

from __future__ import annotations

import struct
import zlib
from collections.abc import Iterator

import numpy as np

from ..pixels import Array
from .deflate import compressed

SIGNATURE = b"\x89PNG\r\n\x1a\n"
_COLOUR_TYPES = {1: 0, 2: 4, 3: 2, 4: 6}
_SUB, _UP, _AVERAGE = 1, 2, 3
_BAND_BYTES = 1 << 20


def encode(image: Array) -> bytes:
    """Encodes a uint8 or uint16 image of 1 to 4 channels as a PNG file."""
    if image.dtype not in (np.uint8, np.uint16):
        raise TypeError(f"PNG holds uint8 or uint16, not {image.dtype}")
    height, width, channels = image.shape
    header = struct.pack(">IIBB3x", width, height, 8 * image.itemsize, _COLOUR_TYPES[channels])
    data = [_chunk(b"IDAT", piece) for piece in compressed(_bands(image))]
    return b"".join([SIGNATURE, _chunk(b"IHDR", header), *data, _chunk(b"IEND", b"")])


def _bands(image: Array) -> Iterator[Array]:
    """Yields the scanlines, some at a time, each band by the filter that suits it."""
    step = image.shape[2] * image.itemsize
    above = np.zeros((1, image.shape[1] * step), np.uint8)
    band = max(1, _BAND_BYTES // above.size)
    for start in range(0, len(image), band):
        stored = np.ascontiguousarray(image[start : start + band], image.dtype.newbyteorder(">"))
        rows = stored.reshape(len(stored), -1).view(np.uint8)
        up = np.concatenate([above, rows[:-1]])
        kind = min((_SUB, _UP, _AVERAGE), key=lambda k: _cost(_filtered(rows[-2:], up[-2:], step, k)))
        yield _filtered(rows, up, step, kind).reshape(-1)
        above = rows[-1:]


def _filtered(rows: Array, up: Array, step: int, kind: int) -> Array:
    """Returns scanlines: the filter's number, then each byte less what the filter predicts for it."""
    guess = up
    if kind != _UP:
        guess = np.zeros_like(rows)
        guess[:, step:] = rows[:, :-step]
    if kind == _AVERAGE:
        guess = (guess & up) + ((guess ^ up) >> 1)
    lines = np.empty((len(rows), rows.shape[1] + 1), np.uint8)
    lines[:, 0] = kind
    np.subtract(rows, guess, out=lines[:, 1:])
    return lines


def _cost(lines: Array) -> int:
    return int(np.abs(lines.view(np.int8), dtype=np.int16).sum())


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I4s", len(data), kind) + data + struct.pack(">I", zlib.crc32(data, zlib.crc32(kind)))
