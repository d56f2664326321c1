"""zlib, which checks the codes and the checksum, gets back what was compressed."""

import zlib

import numpy as np
import pytest

from seamless_textures.core.files.deflate import compressed

SIZE = 300_000


def residues(size, spread=6, seed=0):
    return np.random.default_rng(seed).laplace(0, spread, size).round().astype(np.int64).astype(np.uint8)


def stream(*parts):
    data = b"".join(compressed(parts))
    assert zlib.decompress(data) == b"".join(part.tobytes() for part in parts)
    return data


@pytest.mark.parametrize("extra", range(8))
def test_parts_of_any_length_and_kind_follow_each_other(extra):
    stream(residues(SIZE + extra, seed=extra), residues(extra), np.zeros(SIZE, np.uint8), residues(SIZE, 40))


def test_no_parts_make_an_empty_stream():
    stream()


def test_bytes_that_the_sample_missed_have_the_longest_codes():
    """Counts that halve make the deepest tree, and a row of rare bytes the most bits in a word."""
    part = np.random.default_rng(1).geometric(0.3, 4 * SIZE).astype(np.uint8)
    part[1000:1016] = np.arange(200, 216)
    stream(part)


@pytest.mark.parametrize("spread", [0.2, 2, 10, 500])
def test_it_is_about_as_small_as_zlibs_own(spread):
    part, own = residues(SIZE, spread), zlib.compressobj(1, strategy=zlib.Z_RLE)
    assert len(stream(part)) < 1.02 * len(own.compress(part.data) + own.flush())
