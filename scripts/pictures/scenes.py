"""The sample scenes."""

import tempfile
from pathlib import Path

from seamless_textures.sample_blends.build import build
from seamless_textures.sample_blends.scenes import SCENES

from .rendering import rendered
from .sheets import Picture, in_columns


def floor() -> Picture:
    build("floor")
    return rendered(1100, 560)


def courtyard() -> Picture:
    from seamless_textures.scripts import demo  # It imports this package.

    with tempfile.TemporaryDirectory() as folder:
        return demo.comparison(Path(folder), [])


def samples() -> Picture:
    return in_columns(
        [_sample(name, 640, 400) for name in SCENES if name not in ("floor", "shapes")], 2, gap=0
    )


def faces() -> Picture:
    return _sample("faces", 720, 420)


def _sample(name: str, width: int, height: int) -> Picture:
    build(name)
    return rendered(width, height, denoised=True)


PICTURES = {"floor": floor, "courtyard": courtyard, "samples": samples, "faces": faces}
