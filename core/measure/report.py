"""All the figures of a set, and what to do about them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..errors import SeamlessError
from ..pixels import Array
from ..source.texture_statistics import texture_statistics
from ..tileset import Maps, TileSet, check_maps
from .detail import profiles, sharpness, softness
from .probabilities import cell_probabilities
from .repeats import repeats
from .resemblance import POOR, turning_flaw
from .seams import seams
from .values import finite

LIMITS = {
    "seam": 1.3,
    "mirror": 0.7,
    "repetition": 0.35,
    "far_repetition": 0.35,
    "softness": 0.18,
    "sharpness": 0.8,
}
"""Past these, a figure earns advice. Only sharpness is better when higher."""

LABELS = {
    "seam": ("Seam", "1 or less is no step"),
    "mirror": ("Mirrored joins", "0 is none, 1 a mirror"),
    "repetition": ("Repetition, near", "0 is none, 1 plain tiling"),
    "far_repetition": ("Repetition, far", "0 is none, 1 plain tiling"),
    "softness": ("Soft bands", "the detail that the softest band lacks"),
    "sharpness": ("Sharpness", "1 is the source's"),
}
"""Each figure's name for an artist, and how to read it."""

_MOST_SEEN = ("color", "height", "normal")
_VISIBLE_CONTRAST = 0.004
_ENOUGH_TILES = 16
_ENOUGH_FACES = 4
_FEW_PICKS = 5
_COPIES = 0.9


@dataclass(frozen=True)
class Measures:
    """The figures of a set. `LABELS` says how to read them."""

    map: str
    """The map that the figures are of, but for `seam`, which is the worst map's."""
    seam: float
    seam_map: str
    mirror: float
    repetition: float
    far_repetition: float
    far_contrast: float
    softness: float
    sharpness: float | None
    """None without a source."""
    advice: dict[str, str]
    """Sentences, by the figure or the trait ("direction", "light") that they answer."""

    def figures(self) -> dict[str, float]:
        """Returns the figures of `LABELS` that were measured."""
        return {name: value for name in LABELS if (value := getattr(self, name)) is not None}


def measure_tiles(tileset: TileSet, source: Maps | None = None) -> Measures:
    """Measures a set, as expectations over all its layouts. `source` must have the tiles' scale.

    `source` maps names to arrays (height, width, channels); without it `sharpness` is None. `LABELS` says how
    to read each figure of the result, and `LIMITS` from where on it earns `advice`.
    """
    name, detail = _telling_map(tileset)
    sharp = None
    if source is not None:
        check_maps(source)
        shared = name if name in source else next((n for n in tileset.map_names if n in source), None)
        if shared is None:
            raise SeamlessError(
                f"the source has {', '.join(source)}, but the set only {', '.join(tileset.map_names)}"
            )
        ours = detail if shared == name else profiles(shared, tileset.images(shared))
        sharp = sharpness(ours, profiles(shared, [source[shared]]))
    cells = tileset.as_cells()
    joins = {each: seams(cells, each) for each in tileset.map_names}
    worst = max(joins, key=lambda each: joins[each].step)
    found = Measures(
        name,
        joins[worst].step,
        worst,
        joins[name].mirror,
        *repeats(tileset, name),
        softness(detail),
        sharp,
        {},
    )
    advice = [*_on_pixels(found), *_on_repeats(found, tileset), *_on_turns(tileset, source)]
    return replace(found, advice=dict(advice))


def _telling_map(tileset: TileSet) -> tuple[str, list[Array]]:
    """Returns the most visible map that is not flat, with its `profiles`."""
    names = sorted(tileset.map_names, key=lambda name: name not in _MOST_SEEN)
    for name in names:
        detail = profiles(name, tileset.images(name))
        if any(each.any() for each in detail):
            return name, detail
    return names[0], detail


def _on_pixels(found: Measures) -> Iterator[tuple[str, str]]:
    if found.seam > LIMITS["seam"]:
        yield (
            "seam",
            f"The joins show as lines in the {found.seam_map} map. Generate tiles from the source, "
            "or check that the set names the symmetry that its tiles were made for.",
        )
    if found.mirror > LIMITS["mirror"]:
        yield "mirror", "The joins are mirror images, which make butterflies. Generate tiles from the source."
    if found.softness > LIMITS["softness"]:
        yield (
            "softness",
            "A band of every tile has less detail than the rest, as a cross-fade leaves. Unless the surface "
            "has such bands, generate tiles from an evenly sharp source, or try another seed.",
        )
    if found.sharpness is not None and found.sharpness < LIMITS["sharpness"]:
        yield (
            "sharpness",
            "The tiles have less detail than the source. Keep its pixel scale, and crop its blurred parts.",
        )


def _on_repeats(found: Measures, tileset: TileSet) -> Iterator[tuple[str, str]]:
    count = len(tileset.tiles)
    if tileset.pieces and count >= _ENOUGH_FACES:
        return  # What recurs is the joints, as it should.
    if found.repetition > LIMITS["repetition"]:
        picks = 1 / sum(probability**2 for probability in cell_probabilities(tileset.joining)[0].values())
        if picks >= _FEW_PICKS and found.repetition > _COPIES:
            yield "repetition", "The variants hardly differ. Use a larger source, or smaller tiles."
        elif count < _ENOUGH_TILES:
            yield "repetition", f"The same details recur. Add variants: try {_ENOUGH_TILES}, not {count}."
    if found.far_repetition > LIMITS["far_repetition"] and found.far_contrast > _VISIBLE_CONTRAST:
        cure = (
            "Add variants" if count < _ENOUGH_TILES else "If that is not its pattern, light the source evenly"
        )
        yield (
            "far_repetition",
            f"From afar the cells form a grid. {cure}, or raise the material's Brightness Variation.",
        )


def _on_turns(tileset: TileSet, source: Maps | None) -> Iterator[tuple[str, str]]:
    if len(tileset.joining.turns) == 1:
        return
    maps = source or tileset.tiles[0].maps
    character = texture_statistics({name: finite(image) for name, image in maps.items()})
    by_halves, by_quarters = turning_flaw(character, 2), turning_flaw(character, 4)
    if one_sided := by_halves > POOR:
        yield (
            "light",
            "This surface is lit from one side, and turns move its shadows. Use symmetry translate.",
        )
    # Dominoes cross their grain on purpose.
    if by_quarters - by_halves > POOR and tileset.symmetry == "quarter":
        better = "translate" if one_sided else "half"
        yield "direction", f"This surface has a direction, which quarter turns break. Use symmetry {better}."
