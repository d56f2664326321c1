"""The parts that image files are made of: chunks, segments, directories and attributes.

Each function takes a file's bytes, and raises one of `DAMAGE` where they make no sense.
"""

from __future__ import annotations

import mmap
import struct
from collections.abc import Iterator
from typing import NamedTuple

Data = bytes | mmap.mmap
DAMAGE = (struct.error, LookupError, OverflowError)
START_OF_SCAN = 0xDA

_MOST_ENTRIES = 4096
_TIFF_TYPES = {1: "B", 2: "B", 3: "H", 4: "I", 5: "II", 7: "B", 13: "I", 16: "Q", 18: "Q"}


class Span(NamedTuple):
    """Where the content of a part lies in the file."""

    start: int
    end: int

    def of(self, data: Data) -> bytes:
        return data[self.start : self.end]


def png_chunks(data: Data) -> dict[bytes, Span]:
    """Returns the last chunk of each kind."""
    at, chunks = 8, dict[bytes, Span]()
    while b"IEND" not in chunks and at + 12 <= len(data):
        length, kind = struct.unpack_from(">I4s", data, at)
        chunks[kind], at = Span(at + 8, at + 8 + length), at + length + 12
    return chunks


def webp_chunks(data: Data) -> dict[bytes, Span]:
    """Returns the last chunk of each kind."""
    at, chunks, end = 12, {}, min(len(data), 8 + struct.unpack_from("<I", data, 4)[0])
    while at + 8 <= end:
        kind, size = struct.unpack_from("<4sI", data, at)
        chunks[kind], at = Span(at + 8, at + 8 + size), at + 8 + size + size % 2
    return chunks


def jpeg_segments(data: Data) -> Iterator[tuple[int, Span]]:
    """Yields each marker and its segment, up to and with the first `START_OF_SCAN`."""
    at, marker = 2, 0
    while marker != START_OF_SCAN:
        if data[at] != 0xFF or data[at + 1] in (0, 0xFF):
            at += 1
            continue
        marker, length = struct.unpack_from(">xBH", data, at)
        yield marker, Span(at + 4, at + 2 + length)
        at += 2 + length


def jpeg_parts(data: Data, marker: int, prefix: bytes) -> list[bytes]:
    """Returns what follows `prefix` in the segments of one marker that begin with it."""
    segments = (span.of(data) for found, span in jpeg_segments(data) if found == marker)
    return [each.removeprefix(prefix) for each in segments if each.startswith(prefix)]


def exr_attributes(data: Data) -> tuple[dict[bytes, bytes], int]:
    """Returns the attributes of the first part, and the place just after them."""
    at, attributes = 8, {}
    while data[at]:
        name, kind, _ = [*data[at : at + 520].split(b"\0", 2), b"", b""][:3]
        at += len(name) + len(kind) + 6
        (size,) = struct.unpack_from("<I", data, at - 4)
        attributes[name] = data[at : at + size]
        at += size
    return attributes, at + 1


def psd_resources(data: Data) -> dict[int, Span]:
    """Returns Photoshop's image resources by their numbers."""
    at = 30 + struct.unpack_from(">I", data, 26)[0]
    at, end, resources = at + 4, at + 4 + struct.unpack_from(">I", data, at)[0], {}
    while at + 12 <= end:
        number, name_length = struct.unpack_from(">4xHB", data, at)
        at += 6 + (name_length + 2) // 2 * 2
        (size,) = struct.unpack_from(">I", data, at)
        resources[number], at = Span(at + 4, at + 4 + size), at + 4 + size + size % 2
    return resources


class Directory:
    """The tags of one image in a TIFF or BigTIFF, or of one part of EXIF data. The default is the first."""

    def __init__(self, data: Data, at: int | None = None) -> None:
        self._data, self._order = data, {b"II": "<", b"MM": ">"}[data[:2]]
        word, size, counter = ("Q", 8, "Q") if b"+" in data[2:4] else ("I", 4, "H")
        (start,) = struct.unpack_from(self._order + word, data, size) if at is None else (at,)
        (entries,) = struct.unpack_from(self._order + counter, data, start)
        start += struct.calcsize(counter)
        self._fields: dict[int, tuple[str, int, int]] = {}
        for _ in range(min(entries, _MOST_ENTRIES)):
            tag, kind, count, pointer = struct.unpack_from(f"{self._order}HH{word}{word}", data, start)
            if count and (code := _TIFF_TYPES.get(kind)):
                inline = count * struct.calcsize(self._order + code) <= size
                self._fields[tag] = code, count, start + 4 + size if inline else pointer
            start += 4 + 2 * size
        self.following = int.from_bytes(data[start : start + size], "little" if self._order == "<" else "big")
        """Where the next image's directory lies, or 0."""

    @classmethod
    def of_exif(cls, exif: bytes) -> Directory:
        return cls(exif.removeprefix(b"Exif\0\0"))

    def __contains__(self, tag: int) -> bool:
        return tag in self._fields

    def __getitem__(self, tag: int) -> int:
        """Returns the first value of a whole-number tag."""
        return self.numbers(tag, 1)[0]

    def get(self, tag: int, default: int = 0) -> int:
        return self[tag] if tag in self._fields else default

    def numbers(self, tag: int, most: int) -> tuple[int, ...]:
        """Returns up to `most` values of a tag, where a fraction is two numbers."""
        code, count, at = self._fields[tag]
        return struct.unpack_from(f"{self._order}{min(count, most) * len(code)}{code[0]}", self._data, at)

    def fractions(self, tag: int, most: int) -> list[float]:
        numbers = self.numbers(tag, most)
        return [above / (below or 1) for above, below in zip(numbers[::2], numbers[1::2], strict=False)]

    def content(self, tag: int) -> bytes:
        """Returns the value of a tag that holds text or bytes, or none if it is absent."""
        _, count, at = self._fields.get(tag, ("", 0, 0))
        return self._data[at : at + count]

    def within(self, tag: int) -> Directory | None:
        """Returns the directory that a tag points to."""
        return Directory(self._data, self[tag]) if tag in self else None
