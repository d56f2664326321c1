"""The pictures of the ready materials, which `scripts/thumbnails.py` renders."""

from pathlib import Path


def thumbnail(name: str) -> Path:
    return Path(__file__).parents[1] / "thumbnails" / f"{name}.webp"
