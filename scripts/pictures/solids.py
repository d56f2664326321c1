"""The props of the pixel-shift paper, in every preset of a solid."""

from functools import partial
from typing import Any

from seamless_textures.sample_blends import props
from seamless_textures.seamless_addon import api

from .rendering import empty_file, rendered
from .sheets import Picture, halved, in_columns

FITTED: dict[str, dict[str, dict[str, Any]]] = {
    "marble": {
        "white": {"scale": 7},
        "black": {"scale": 7},
        "green": {"scale": 7},
        "paper": {"scale": 14, "across": (0.7, 0, 1)},
    },
    "wood": {"oak": {}, "pine": {}, "walnut": {}, "paper": {"scale": 16, "pith": 1.3}},
}
"""Each preset, with the options that bring it down from the size of a slab to that of a cup."""

STONES = {
    "granite": ("grey", "pink", "red", "black", "flamed"),
    "terrazzo": ("venetian", "pastel", "black", "grey", "washed"),
}
FINER = (
    ("granite", "grey", 0.006),
    ("granite", "pink", 0.01),
    ("terrazzo", "venetian", 0.014),
    ("terrazzo", "black", 0.012),
)
"""With the grain that suits a cup."""


def presets(kind: str) -> Picture:
    return in_columns([_photograph(kind, preset, FITTED[kind][preset]) for preset in FITTED[kind]], 2, gap=0)


def stones() -> Picture:
    return in_columns(
        [_photograph(kind, preset, {"grain_size": size}) for kind, preset, size in FINER], 2, gap=0
    )


def stone_slices() -> Picture:
    cuts = [
        api.solid_slices(kind, preset=each, size=440, span=0.2) for kind in STONES for each in STONES[kind]
    ]
    return in_columns([halved(cut["color"]) for cut in cuts], 5)


def _photograph(kind: str, preset: str, options: dict[str, Any]) -> Picture:
    empty_file()
    cup, *lying = props.still_life()
    cup.rotation_euler.z = 1.1
    props.studio()
    api.solid(kind, [cup], preset=preset, **options)
    # A turner cuts a dish from a plank, with the grain running across it.
    across: dict[str, Any] = {"grain": (1, 0.5, 0)} if kind == "wood" else {}
    api.solid(kind, lying, preset=preset, block="shared", **options, **across)
    return rendered(640, 470, denoised=True)


PICTURES = {kind: partial(presets, kind) for kind in FITTED} | {
    "granite-and-terrazzo": stones,
    "stone-presets": stone_slices,
}
