"""Compresses filtered scanlines as a zlib stream (RFC 1950 and 1951).

Those of a photograph hold no repeats, so all that helps is a Huffman code, and numpy applies one
faster than zlib does. Parts with runs of one byte are left to zlib.
"""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterable, Iterator

import numpy as np

from ..pixels import Array

_LONGEST = 14
"""Bits in a code, so that four of them fit one word."""

_END = 256
_LEAST_BYTES, _SAMPLE, _BATCH = 1 << 17, 17, 1 << 18
_MOST_RUNS = 0.03
"""The share of bytes in runs from which those pay."""


def compressed(parts: Iterable[Array]) -> Iterator[bytes]:
    """Yields the zlib stream of these flat uint8 arrays, part by part. Each gets a code of its own."""
    checksum = zlib.adler32(b"")
    yield b"\x78\x01"
    for part in parts:
        checksum = zlib.adler32(part.data, checksum)
        yield _by_zlib(part) if len(part) < _LEAST_BYTES or _has_runs(part) else _by_huffman(part)
    yield b"\x03\x00" + checksum.to_bytes(4, "big")  # The last block, which is empty.


def _has_runs(part: Array) -> bool:
    fours = part[: len(part) // 4 * 4].view(np.uint32)[::_SAMPLE]
    return bool((fours == (fours & 255) * 0x01010101).mean() > _MOST_RUNS)


def _by_zlib(part: Array) -> bytes:
    deflate = zlib.compressobj(1, wbits=-15, memLevel=9, strategy=zlib.Z_RLE)
    return deflate.compress(part.data) + deflate.flush(zlib.Z_SYNC_FLUSH)


def _by_huffman(part: Array) -> bytes:
    """Returns a block of literals, and an empty stored one, which ends at a whole byte."""
    lengths = _lengths(np.bincount(part[::_SAMPLE], minlength=_END + 1))
    codes, bits = _codes(lengths), _Bits()
    # Not the last; dynamic; 257 literals, 1 distance and 19 codes for their lengths, of which 16 have 4 bits.
    bits.add([0, 2, 0, 0, 15, *[0] * 3, *[4] * 16], [1, 2, 5, 5, 4, *[3] * 19])
    bits.add(_codes(np.full(16, 4))[np.append(lengths, 0)], [4] * (_END + 2))

    # For each two bytes, their codes above a byte that holds their length.
    code, length = codes[:_END], lengths[:_END].astype(np.uint64)
    pairs = (code | code[:, None] << length) << np.uint64(8) | length + length[:, None]
    whole = len(part) // 4 * 4
    for start in range(0, whole, _BATCH):
        first, second = pairs.take(part[:whole][start : start + _BATCH].view("<u2").reshape(-1, 2).T)
        length = first & 255
        bits.add(first >> 8 | second >> 8 << length, length + (second & 255))
    rest = np.append(part[whole:], _END)
    bits.add([*codes[rest].tolist(), 0], [*lengths[rest].tolist(), 3])
    return bits.padded() + b"\x00\x00\xff\xff"


def _lengths(counts: Array) -> Array:
    """Returns a Huffman code's word lengths. Rare symbols count for more until no word is too long."""
    order, leaves = np.argsort(counts, kind="stable"), len(counts)
    least = max(1, int(counts.sum()) >> _LONGEST - 1)
    while True:
        # Leaves and unions both come in order of weight, so the lightest heads one of the two.
        weights = [*np.maximum(counts[order], least).tolist(), *[math.inf] * leaves]
        parents = [0] * len(weights)
        leaf, union = 0, leaves
        for node in range(leaves, 2 * leaves - 1):
            total = 0.0
            for _ in range(2):
                if leaf < leaves and weights[leaf] <= weights[union]:
                    child, leaf = leaf, leaf + 1
                else:
                    child, union = union, union + 1
                parents[child], total = node, total + weights[child]
            weights[node] = total
        depths = [0] * (2 * leaves - 1)
        for node in reversed(range(2 * leaves - 2)):
            depths[node] = depths[parents[node]] + 1
        if max(depths) <= _LONGEST:
            return np.array(depths[:leaves])[np.argsort(order)]
        least *= 2


def _codes(lengths: Array) -> Array:
    """Returns the canonical Huffman codes of these lengths, with their first bit lowest."""
    order = np.argsort(lengths, kind="stable")
    shares, starts = 1 << _LONGEST - lengths[order], np.empty_like(lengths)
    starts[order] = np.cumsum(shares) - shares
    places = np.arange(_LONGEST)
    return ((starts[:, None] >> places[::-1] & 1) << places).sum(axis=1).astype(np.uint64)


class _Bits:
    """Packs numbers of fewer than 64 bits end to end, from the lowest bit up."""

    def __init__(self) -> None:
        self._words, self._used = [np.zeros(1, np.uint64)], 0
        """The last word is not full."""

    def add(self, values: Array | list[int], lengths: Array | list[int]) -> None:
        values, lengths = np.asarray(values, np.uint64), np.asarray(lengths, np.uint64)
        ends = np.cumsum(lengths)
        ends += np.uint64(self._used)
        starts = (ends - lengths) & 63
        filling = np.flatnonzero(starts + lengths >= 64)
        # The values in a word share no bit, so it is their sum: a difference of running sums.
        sums = np.cumsum(values << starts)
        words = np.diff(sums.take(np.append(filling, -1)), prepend=np.uint64(0))
        words[1:] |= values.take(filling) >> 64 - starts.take(filling)
        words[0] |= self._words[-1][-1]
        self._words[-1:], self._used = [self._words[-1][:-1], words], int(ends[-1]) % 64

    def padded(self) -> bytes:
        data = np.concatenate(self._words).astype("<u8", copy=False).tobytes()
        return data[: len(data) - (64 - self._used) // 8]
