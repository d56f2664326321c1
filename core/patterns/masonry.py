"""Brick walls, plank floors and paving, drawn from nothing. The set lays each piece on its own."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..generators.pieces.bonds import bond, crazy_paving
from ..generators.pieces.options import BONDS, check_for_pieces
from ..limits import MAX_TILES, check_set_size
from ..maps.colors import parse_colors
from ..numerics.filters import components, depths, grown, outlines, renumbered, resampled, smoothed
from ..options import Presets, option, width_and_height
from ..pieces import Pieces
from ..pixels import Array, from_float
from ..progress import Progress, silent
from ..set_options import SetOptions, symmetry_option
from ..source.derive import with_normals
from ..source.pieces.regions import Moments, nearest
from ..tileset import Tile, TileSet
from .ramp import depth_option, ramp

_SIZE = 1024
_LEAST_WIDTH = 6  # Pixels across a piece: room for a face and a joint.
_BONDS = {name: words for name, words in BONDS.items() if name != "source"} | {
    "crazy": ("Crazy Paving", "Stones of any shape")
}


@dataclass(frozen=True, kw_only=True)
class MasonryOptions(SetOptions):
    variants: int = option(
        6, "int", "Tiles", "How many tiles to make. More repeat less", low=1, high=MAX_TILES
    )
    symmetry: str = symmetry_option("translate")
    bond: str = option(
        "running", "choice", "Bond", "The pattern in which the pieces are laid", choices=_BONDS
    )
    courses: int = option(
        18, "int", "Courses", "About how many pieces' widths a tile is high", low=2, high=64
    )
    aspect: float = option(3.0, "float", "Length", "A piece's length over its width", low=1, high=16)
    colors: str = option(
        "#603a31,#844636,#924f3c,#9c5b43,#ab7554",
        "text",
        "Colors",
        "Each piece gets a colour from this ramp, as in #603a31,#ab7554",
        unit="colors",
    )
    mortar: str = option("#a39a8b", "text", "Mortar", "The colour of the joints", unit="color")
    joint: float = option(
        0.13, "float", "Joint", "Its width, as a share of a piece's width", low=0.01, high=0.4
    )
    wear: float = option(
        0.6, "float", "Wear", "How chipped, pitted and stained the pieces are", low=0, high=1
    )
    grain: float = option(0.0, "float", "Wood Grain", "From stone or clay to wood", low=0, high=1)
    roughness: float = option(0.85, "float", "Roughness", "Of the pieces: 0 is a mirror", low=0, high=1)
    depth: float = depth_option(0.006)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_for_pieces(self)
        parse_colors(self.colors)
        parse_colors(self.mortar, "mortar")


PRESETS: Presets = {
    "brick": {},
    "planks": {
        "bond": "planks",
        "courses": 18,
        "aspect": 6.0,
        "colors": "#8a5f3a,#a5764a,#b48657,#c49a69",
        "mortar": "#3a2616",
        "joint": 0.025,
        "wear": 0.1,
        "grain": 1.0,
        "roughness": 0.45,
        "depth": 0.001,
    },
    "paving": {
        "bond": "herringbone",
        "courses": 16,
        "aspect": 2.0,
        "colors": "#66625f,#7d7873,#8b837b,#9a8b7d",
        "mortar": "#3c372f",
        "joint": 0.06,
        "wear": 0.45,
        "depth": 0.005,
    },
    "tiles": {
        "courses": 12,
        "aspect": 2.0,
        "colors": "#1f5a63,#286e74,#35807f,#4b948c",
        "mortar": "#d2cec4",
        "joint": 0.05,
        "wear": 0.08,
        "roughness": 0.12,
        "depth": 0.003,
    },
    "flagstones": {
        "bond": "crazy",
        "courses": 7,
        "colors": "#6f6c68,#8a8378,#9d917d,#b0a48e",
        "mortar": "#4c473d",
        "joint": 0.06,
        "wear": 0.8,
    },
}


def masonry_tiles(options: MasonryOptions | None = None, *, progress: Progress = silent) -> TileSet:
    """Makes a set of whole pieces, with colour, normal, height and roughness maps.

    Any one tile also repeats by itself, as a scanned wall does: `masonry_tiles(options).tiles[0].maps`.
    """
    options = options or MasonryOptions()
    size = width_and_height(options.size or _SIZE)
    check_set_size(*size, options.variants)
    rng = np.random.default_rng(options.seed)
    wall = _Wall(options, _labels(options, size, rng), rng)
    count, tiles = len(wall.shapes.area), []
    # Each place gets dark and light faces alike, so that no place is darker than another from afar.
    ranks = rng.permuted(np.tile(np.arange(options.variants)[:, None], count), axis=0)
    for number, rank in enumerate(ranks):
        progress(number / options.variants, "Laying the pieces")
        tiles.append(Tile(wall.maps((rank + rng.random(count)) / options.variants, rng)))
    pieces = Pieces.of(wall.labels, (wall.shapes.centre + 0.5) / size)
    return with_normals(TileSet(tiles, "translate", pieces=pieces), options.depth)


def _labels(options: MasonryOptions, size: tuple[int, int], rng: np.random.Generator) -> Array:
    """Returns a label for each piece of the bond, which is drawn and then stretched to fit the tile."""
    side = size[1]
    width = max(_LEAST_WIDTH, side / options.courses)
    if options.bond == "crazy":
        labels = crazy_paving(width**2 * np.array([0.5, 0.8, 1, 1.2, 1.7]), 1, side, rng)
    else:
        labels = bond(options.bond, width * options.aspect, width, side, rng)
    across = max(1, round(size[0] / size[1]))
    labels = np.hstack([labels] * across)
    parts = components(~outlines(labels, True), True) if across > 1 else labels
    return renumbered(resampled(grown(parts, True), size[::-1]))


class _Wall:
    """What all tiles share: the joints, and noise that each face reads at a place of its own."""

    def __init__(self, options: MasonryOptions, labels: Array, rng: np.random.Generator) -> None:
        self.options, self.labels, self.shapes = options, labels, Moments.of(labels, True)
        self.width = width = float(np.median(self.shapes.sides[1]))
        self.half_joint = max(1.0, options.joint * width / 2)
        depth = depths(outlines(labels, True), int(self.half_joint + 0.3 * width) + 2, True)
        self.depth = smoothed(depth + np.float32(0.5), max(1, round(width / 50 * options.wear)), True)
        y, x = (
            nearest(at - centre[labels], side)
            for at, centre, side in zip(
                np.indices(labels.shape), self.shapes.centre.T[::-1], labels.shape, strict=True
            )
        )
        standing = (self.shapes.spread[:, 2] > 1.5 * self.shapes.spread[:, 0])[labels]
        self.along, self.across = (
            np.floor(each).astype(np.int32) for each in np.where(standing, (y, x), (x, y))
        )
        side = max(labels.shape)
        self.noise = np.stack(
            [
                _noise(side, rng, (width / 7, width / 7), 1.1),
                _noise(side, rng, (width / 40, width / 40), 0.9),
                _noise(side, rng, (width * 0.8, width / 2), 1.2),
                _noise(side, rng, (width * 4, width / 2.2), 2.4),
                _noise(side, rng, (width / 1.2, width / 60), 0.8),
            ]
        ).reshape(5, -1)
        sand, damp = (
            _noise(side, rng, (each, each), 0.9)[: labels.shape[0], : labels.shape[1]]
            for each in (0.7, width / 5)
        )
        self.mortar = 0.07 * sand + 0.05 * damp

    def maps(self, shades: Array, rng: np.random.Generator) -> dict[str, Array]:
        """Draws the maps of one tile. `shades` place each piece on the ramp of colours."""
        options, labels, side = self.options, self.labels, max(self.labels.shape)
        wear, wood = np.float32(options.wear), np.float32(options.grain)
        x, y = rng.integers(side, size=(2, len(shades)), dtype=np.int32)[:, labels]
        lumps, grit, stain, sway, fibres = self.noise.take(
            (self.across + y) % side * side + (self.along + x) % side, axis=1
        )
        level, lean, rings = rng.normal(size=(3, len(shades))).astype(np.float32)[:, labels]
        across = self.across * np.float32(1 / self.width)

        chips = np.maximum(0.02 * lumps + 0.05 * np.maximum(lumps - 1.2, 0) + 0.015 * stain + 0.01, -0.02)
        inside = self.depth - np.maximum(
            self.half_joint + wear * min(self.width, 9 * self.half_joint * 2) * chips, 0.9
        )
        face = np.clip(inside + 0.5, 0, 1) * ~outlines(labels, True)
        bevel = 1 - (1 - np.clip(inside / (1.2 * self.half_joint + 1), 0, 1)) ** 2
        pits = wear * (1 - wood) * np.clip(grit + 0.5 * lumps - 2, 0, 1)
        late = (across * (5 + 2.5 * rings) + 1.3 * sway + 0.05 * fibres) % 1
        streaks = wood * (0.035 * fibres + 0.03 * sway - 0.2 * (late**3 * np.clip(6 - 6 * late, 0, 1) - 0.13))

        tone = (
            1
            + streaks
            + (1 - wood) * (0.025 + 0.1 * wear) * (stain + 0.5 * lumps + 0.6 * grit * wear)
            - 0.4 * pits
        )
        colour = ramp(parse_colors(options.colors), shades).astype(np.float32)[labels] * tone[..., None]
        mortar = parse_colors(options.mortar)[0]
        bloom = wear * (1 - wood) * 0.2 * np.clip(lumps - stain + grit - 1.8, 0, 1.5)
        colour += (mortar - colour) * bloom[..., None]
        joint = (
            mortar
            * (
                (1 + self.mortar)
                * (1 - 0.22 * np.clip(inside / self.half_joint + 1, 0, 1) * (self.depth > 1.5))
            )[..., None]
        )
        top = (
            0.75
            + (0.02 + 0.08 * wear) * (0.5 * level + lean * across + 0.3 * stain)
            + wear * (0.025 * lumps + 0.012 * grit)
        )
        bed = 0.2 + 0.25 * self.mortar
        height = bed + (top - 0.2 * pits + 0.4 * streaks - bed) * bevel * face
        rough = 0.95 + (options.roughness + 0.03 * stain + 0.02 * level - 0.4 * streaks - 0.95) * face
        return {
            "color": from_float(joint + (colour - joint) * face[..., None], np.uint8),
            "height": from_float(height[..., None], np.uint16),
            "roughness": from_float(rough[..., None], np.uint8),
        }


def _noise(side: int, rng: np.random.Generator, reach: tuple[float, float], falloff: float) -> Array:
    """Returns tileable noise of unit variance, with features up to about `reach` pixels in x and y."""
    frequency = np.hypot(np.fft.rfftfreq(side) * reach[0], np.fft.fftfreq(side)[:, None] * reach[1])
    spectrum = np.fft.rfft2(rng.standard_normal((side, side))) / (1 + (3 * frequency) ** 2) ** (
        falloff / 2 + 0.25
    )
    noise = np.fft.irfft2(spectrum, (side, side)).astype(np.float32)
    return (noise - noise.mean()) / noise.std()
