"""An OpenEXR writer: full floats, exactly as given, with no colour management in between."""

from __future__ import annotations

import struct
import zlib

import numpy as np

from ..pixels import Array

SIGNATURE = b"v/1\x01"
_CHANNELS = {1: "Y", 2: "YA", 3: "RGB", 4: "RGBA"}
_FLOAT, _ZIP, _ZIP_ROWS = 2, 3, 16


def encode(image: Array) -> bytes:
    """Encodes a float32 image of 1 to 4 channels as a ZIP-compressed scanline file."""
    height, width, channels = image.shape
    names = _CHANNELS[channels]
    listed = b"".join(struct.pack("<2si4xii", name.encode(), _FLOAT, 1, 1) for name in sorted(names))
    window = struct.pack("<4i", 0, 0, width - 1, height - 1)
    attributes = (
        (b"channels", b"chlist", listed + b"\0"),
        (b"compression", b"compression", bytes([_ZIP])),
        (b"dataWindow", b"box2i", window),
        (b"displayWindow", b"box2i", window),
        (b"lineOrder", b"lineOrder", b"\0"),
        (b"pixelAspectRatio", b"float", struct.pack("<f", 1)),
        (b"screenWindowCenter", b"v2f", bytes(8)),
        (b"screenWindowWidth", b"float", struct.pack("<f", 1)),
        (b"software", b"string", b"Seamless Textures"),
    )
    header = SIGNATURE + struct.pack("<i", 2)
    for name, kind, value in attributes:
        header += b"\0".join([name, kind, struct.pack("<i", len(value)) + value])
    header += b"\0"
    blocks = []
    for row in range(0, height, _ZIP_ROWS):
        # Channels are stored in alphabetical order, which is ours backwards.
        data = _compressed(image[row : row + _ZIP_ROWS, :, ::-1].transpose(0, 2, 1))
        blocks.append(struct.pack("<ii", row, len(data)) + data)
    offsets = np.cumsum([len(header) + 8 * len(blocks), *map(len, blocks[:-1])], dtype=np.int64)
    return b"".join([header, offsets.astype("<u8").tobytes(), *blocks])


def _compressed(planes: Array) -> bytes:
    raw = np.ascontiguousarray(planes, "<f4").reshape(-1).view(np.uint8)
    split = np.concatenate([raw[::2], raw[1::2]])
    split[1:] = np.diff(split) + np.uint8(128)
    deflate = zlib.compressobj(1, strategy=zlib.Z_RLE)
    data = deflate.compress(split.data) + deflate.flush()
    return data if len(data) < len(raw) else raw.tobytes()
