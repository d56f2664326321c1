"""Tiles from a photo and from a 4K set, as whole processes, beside G'MIC and beside reading and writing."""

import shutil
import sys
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.harness import SEAMLESS, Figure, call, process, time_and_memory, timed
from seamless_textures.core.files import png
from support.shared import DATA
from support.surfaces import clouds, photo, relief


def grainy(side):
    """As hard to compress as a photograph."""
    noise = np.random.default_rng(0).integers(-6, 7, (side, side, 3))
    return (photo(side, side) + noise).clip(0, 255).astype(np.uint8)


def ribbed(side):
    """With a period of a twelfth of its side, both ways."""
    wave = np.sin(np.arange(side) * 24 * np.pi / side)
    return (grainy(side) * (0.7 + 0.3 * np.maximum(wave[:, None], wave))[..., None]).astype(np.uint8)


def write_large(photo_file, set_folder):
    """For a process of its own: the peak of this one's memory would count for each that it starts."""
    Path(photo_file).write_bytes(png.encode(grainy(3238)))
    (pbr := Path(set_folder)).mkdir()
    greys = {
        name: (128 + 30 * clouds(2048, 2048, 2, seed)).clip(0, 255)
        for seed, name in enumerate(("roughness", "ao"))
    }
    maps = (
        relief(2048, 2048)
        | {"color": grainy(2048)}
        | {name: each.astype(np.uint8)[..., None] for name, each in greys.items()}
    )
    for name, image in maps.items():
        halves = np.concatenate([image, np.rot90(image)], axis=1)
        (pbr / f"stone_{name}.png").write_bytes(png.encode(np.concatenate([halves, np.rot90(halves, 2)])))


def copied(source, output):
    """Reads the five maps and writes each four times: a set's own reading and writing."""
    from seamless_textures.seamless_addon.io import images

    for file in Path(source).iterdir():
        image = images.read(file)
        for number in range(4):
            images.write(Path(output) / f"{file.stem}_{number}.png", image, color=False)


def previewed(source, warm):
    from seamless_textures.seamless_addon.api import preview

    if warm:
        preview(source)
    return timed(lambda: preview(source, seed=1))


def real_times():
    """For each real photo and set, with default options: a first preview, another, and its tiles."""
    from seamless_textures.seamless_addon.api import preview, tile

    def times(source):
        calls = (lambda: preview(source), lambda: preview(source, seed=1), lambda: tile(source))
        return [timed(each) for each in calls]

    return {each.name: times(each) for kind in ("photos", "pbr") for each in sorted((DATA / kind).iterdir())}


def real_figures():
    if not DATA.is_dir():
        print("| Real sources are skipped: there is no ../shared/data | | |")
        return
    times = call(real_times).seconds
    for column, (what, limit) in enumerate(
        (("A first preview", 0.5), ("Another preview", 0.3), ("Tiles", None))
    ):
        seconds = {name: each[column] for name, each in times.items()}
        slowest = max(seconds, key=seconds.get)
        yield Figure(f"{what} of {len(times)} real sources: the median", median(seconds.values()), "s", limit)
        yield Figure(f"The same: the slowest ({slowest})", seconds[slowest], "s", limit)


def figures(folder):
    def tile(source, size, variants=4, repeats=3):
        flags = ("--force", "--size", size, "--variants", variants, "--symmetry", "quarter")
        return process(*SEAMLESS, "tile", source, "-o", folder / "set", *flags, repeats=repeats)

    small, large, pbr = folder / "small.png", folder / "large.png", folder / "pbr"
    small.write_bytes(png.encode(grainy(1024)))
    four, sixteen = tile(small, 1024), tile(small, 1024, 16, 2)
    yield from time_and_memory("Four 1024-pixel tiles from a photo", four, 10, 1500)
    if shutil.which("gmic"):
        peer = process("gmic", small, "frame_seamless", 64, "o", folder / "peer.png", repeats=2)
        yield Figure("G'MIC, one tile", peer.seconds, "s")
        yield Figure("Our four tiles, over G'MIC's one", four.seconds / peer.seconds, "times", 0.25)
        yield Figure("Our sixteen, over G'MIC's one", sixteen.seconds / peer.seconds, "times", 0.5)
    else:
        print("| G'MIC is not installed (Debian's package is gmic) | | |")
    yield Figure("Sixteen tiles, over four", sixteen.seconds / four.seconds, "times", 4)
    yield Figure("A first preview of that photo", call(previewed, str(small), False).seconds, "s", 0.5)
    (regular := folder / "regular.png").write_bytes(png.encode(ribbed(1024)))
    for warm, words, limit in ((False, "A first", 0.5), (True, "Another", 0.3)):
        yield Figure(
            f"{words} preview of a regular photo", call(previewed, str(regular), warm).seconds, "s", limit
        )

    call(write_large, str(large), str(pbr))
    tenfold = tile(large, 3238, repeats=1)
    yield Figure("Ten times the pixels", tenfold.seconds / four.seconds, "times", 10)
    yield Figure("Ten times the pixels: memory", tenfold.megabytes / four.megabytes, "times", 10)

    whole = tile(pbr, 4096, repeats=1)
    code = f"from benchmarks.quilting import copied; copied({str(pbr)!r}, {str(folder)!r})"
    yield from time_and_memory("Four tiles from a 4K set of five maps", whole, None, 3000)
    yield Figure(
        "The same, over reading and writing",
        whole.seconds / process(sys.executable, "-c", code, repeats=1).seconds,
        "times",
        2,
    )
    yield Figure("Another preview of that set", call(previewed, str(pbr), True).seconds, "s", 0.3)
    yield from real_figures()
