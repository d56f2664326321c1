"""The pictures of the ready materials, and what each weighs. `scripts/thumbnails.py` writes both."""

import json
from functools import cache
from pathlib import Path

SIZES = Path(__file__).parents[1] / "thumbnails" / "sizes.json"


def thumbnail(name: str) -> Path:
    return SIZES.with_name(f"{name}.webp")


@cache
def sizes() -> dict[str, int]:
    """Returns how many bytes the images of each ready material take, by its name."""
    return dict(json.loads(SIZES.read_text("ascii")))
