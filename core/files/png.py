"""A PNG writer. Blender's is slow, has no grey, and divides 16-bit colour by alpha."""

from __future__ import annotations

import struct
import zlib

import numpy as np

from ..pixels import Array

SIGNATURE = b"\x89PNG\r\n\x1a\n"
_COLOUR_TYPES = {1: 0, 2: 4, 3: 2, 4: 6}
_SUB, _UP, _AVERAGE = 1, 2, 3
_BAND_BYTES = 1 << 19


def encode(image: Array) -> bytes:
    """A uint8 or uint16 image of 1 to 4 channels as a PNG file."""
    if image.dtype not in (np.uint8, np.uint16):
        raise TypeError(f"PNG holds uint8 or uint16, not {image.dtype}")
    height, width, channels = image.shape
    step = channels * image.itemsize
    header = struct.pack(">IIBB3x", width, height, 8 * image.itemsize, _COLOUR_TYPES[channels])
    chunks = [SIGNATURE, _chunk(b"IHDR", header)]
    # Filtered photographs hold few repeats but runs, so a search for more costs time and gains nothing.
    deflate = zlib.compressobj(1, memLevel=9, strategy=zlib.Z_RLE)
    band = max(1, _BAND_BYTES // (width * step))
    above = np.zeros((1, width * step), np.uint8)
    for start in range(0, height, band):
        stored = np.ascontiguousarray(image[start : start + band], image.dtype.newbyteorder(">"))
        rows = stored.reshape(len(stored), -1).view(np.uint8)
        up = np.concatenate([above, rows[:-1]])
        kind = min((_SUB, _UP, _AVERAGE), key=lambda k: _cost(_filtered(rows[-2:], up[-2:], step, k)))
        if data := deflate.compress(_filtered(rows, up, step, kind).data):
            chunks.append(_chunk(b"IDAT", data))
        above = rows[-1:]
    return b"".join([*chunks, _chunk(b"IDAT", deflate.flush()), _chunk(b"IEND", b"")])


def _filtered(rows: Array, up: Array, step: int, kind: int) -> Array:
    """Scanlines: the filter's number, then each byte less what the filter predicts for it."""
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
