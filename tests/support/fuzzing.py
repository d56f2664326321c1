"""Seeded mutations of good files, for our own parsers. Each must give a result or a `SeamlessError`."""

import argparse
import io
import json
import random
import re
import struct
import tempfile
import time
import tracemalloc
import zipfile
from collections import Counter
from pathlib import Path

import numpy as np
from PIL import Image

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.files import archive, description, header, library
from seamless_textures.core.symmetry import Joining
from support.image_files import noise, write_file
from support.profiles import DISPLAY_P3

MOST_SECONDS, MOST_BYTES = 2, 64 << 20
"""Of processor time and of Python's memory, for one input of a few kilobytes."""

_NUMBERS = (0, 1, 2, 0x7F, 0x80, 0xFF, 0x7FFF, 0xFFFF, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF, 2**63, 2**64 - 1)
_VALUES = (
    None,
    True,
    -1,
    0,
    7,
    2**70,
    0.5,
    float("inf"),
    float("nan"),
    "",
    "..",
    "a\0",
    "\ud800",
    [],
    {},
    [[]],
)


def image_samples(folder):
    small, exif = noise(4, size=(9, 13)), Image.Exif()
    exif[274] = 6
    files = [write_file(folder / f"a.{suffix}", small) for suffix in ("png", "tif", "tga", "bmp", "exr")]
    files += [
        write_file(folder / "b.tif", small, **{"tiff:bigtiff": 1}),
        write_file(folder / "a.hdr", small[..., :3]),
    ]
    samples = [file.read_bytes() for file in files]
    for kind, settings in (
        *((kind, {"exif": exif}) for kind in ("JPEG", "PNG", "WEBP")),
        *((kind, {"icc_profile": DISPLAY_P3}) for kind in ("JPEG", "PNG", "TIFF")),
        *(("WEBP", {"lossless": lossless}) for lossless in (True, False)),
        *(("DDS", {"pixel_format": form}) for form in ("DXT1", "DXT5")),
    ):
        Image.fromarray(small[..., :3]).save(data := io.BytesIO(), kind, **settings)
        samples.append(data.getvalue())
    return [*samples, psd(small[..., :3])]


def psd(image):
    """A Photoshop file with no layers, packed by runs."""
    height, width, channels = image.shape
    rows = [bytes([width - 1]) + row.tobytes() for plane in np.moveaxis(image, 2, 0) for row in plane]
    start = struct.pack(">4sH6xHIIHH12xH", b"8BPS", 1, channels, height, width, 8, 3, 1)
    return start + struct.pack(f">{len(rows)}H", *map(len, rows)) + b"".join(rows)


def zip_samples(folder):
    samples = []
    for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2):
        with zipfile.ZipFile(data := io.BytesIO(), "w", method) as file:
            for name in ("rock/rock_col.png", "rock/石_nor.png", "read me.txt"):
                member = zipfile.ZipInfo(name)
                member.extra = struct.pack("<HHB4s", 0x7075, 6, 1, bytes(4)) + b"a"
                member.compress_type = method
                with file.open(member, "w", force_zip64=name.endswith("nor.png")) as stream:
                    stream.write(bytes(range(60)) * 2)
        samples.append(data.getvalue())
    return samples


def description_samples(folder):
    joinings = (Joining("offset", ((0, 0, 0, 0),) * 2, 0.25), Joining("domino", ((0, 0, 0, 0),) * 2))
    files = ({"color": "color_0.png"}, {"color": "color_1.png"})
    texts = [
        description.to_text(description.Description(each, files, {"name": "a"}, True)) for each in joinings
    ]
    stored = sorted(Path(__file__).parents[1].glob("fixtures/**/tileset.json"))
    return [*(text.encode() for text in texts), texts[0].encode("utf-16"), *map(Path.read_bytes, stored)]


def read_header(data, folder):
    found = header.parse(data)
    assert min(found.upright_size) > 0


def read_zip(data, folder):
    (path := folder / "a.zip").write_bytes(data)
    for member in archive.members(path):
        assert member.is_relative_to(path)
        with archive.unpacked(member) as file:
            assert file.stat().st_size < MOST_BYTES
    library.surfaces([path])


def read_description(data, folder):
    found = description.parse(data)
    assert description.parse(description.to_text(found)).files == found.files


PARSERS = {
    "headers": (image_samples, read_header),
    "zips": (zip_samples, read_zip),
    "descriptions": (description_samples, read_description),
}


def mutated(data, rng):
    if data.startswith(b"{") and rng.random() < 0.6:
        return _with_another_value(data, rng)
    data = bytearray(data)
    for _ in range(rng.choice((1, 1, 2, 4))):
        # Formats say most of what matters at their two ends.
        at = rng.choice(
            (rng.randrange(len(data) + 1), rng.randrange(140), max(0, len(data) - rng.randrange(200)))
        )
        size, kind = rng.choice((1, 2, 4, 8)), rng.randrange(7)
        if kind < 3:
            data[at : at + size] = (rng.choice(_NUMBERS) % 256**size).to_bytes(
                size, rng.choice(("little", "big"))
            )
        elif kind == 3:
            data[at : at + size] = rng.randbytes(size)
        elif kind == 4:
            del data[at : at + rng.choice((size, len(data)))]
        else:
            start = rng.randrange(len(data) + 1)
            data[at:at] = data[start : start + rng.choice((size, 64))] * rng.choice((1, 1, 500))
    return bytes(data)


def _with_another_value(data, rng):
    whole = json.loads(data)
    places, queue = [], [whole]
    for owner in queue:
        for key in owner if isinstance(owner, dict) else range(len(owner)):
            places.append((owner, key))
            if isinstance(owner[key], dict | list) and key != "origin":
                queue.append(owner[key])
    (owner, key), (other, its) = rng.choice(places), rng.choice(places)
    if rng.random() < 0.15:
        del owner[key]
    else:
        owner[key] = rng.choice((*_VALUES, json.loads(json.dumps(other[its]))))
    return json.dumps(whole).encode()


def fuzz(name, seeds, folder):
    """Counts what was read, and each kind of refusal. Any other outcome raises, with the seed."""
    make, read = PARSERS[name]
    samples, outcomes = make(folder), Counter()
    for sample in samples[: 2 if name == "zips" else None]:
        read(sample, folder)
    tracemalloc.start()
    try:
        for seed in seeds:
            rng = random.Random(seed)
            data = mutated(rng.choice(samples), rng)
            tracemalloc.reset_peak()
            start = time.process_time()
            try:
                read(data, folder)
                outcomes["read"] += 1
            except SeamlessError as error:
                assert len(str(error).splitlines()) == 1, f"{name}, seed {seed}: {error!r}"
                outcomes[re.sub(r"\S*[^a-z ]\S*", "", str(error))[:30]] += 1
            except Exception as error:
                raise AssertionError(f"{name}, seed {seed}") from error
            assert time.process_time() - start < MOST_SECONDS, f"{name}, seed {seed}"
            assert tracemalloc.get_traced_memory()[1] < MOST_BYTES, f"{name}, seed {seed}"
    finally:
        tracemalloc.stop()
    return outcomes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/fuzz", description=__doc__)
    parser.add_argument("--count", type=int, default=200_000, help="Inputs for each parser")
    parser.add_argument("--first", type=int, default=0, help="The first seed")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in PARSERS:
            found = fuzz(name, range(asked.first, asked.first + asked.count), Path(scratch))
            print(f"{name}: {found['read']} read, {asked.count - found['read']} refused", flush=True)
