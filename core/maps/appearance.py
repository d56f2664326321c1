"""What the pixels of an image say of the map that it is, whatever its name."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..pixels import Array, linear_to_srgb, resize, shrink, split_alpha, srgb_to_linear, to_float
from .depth import widened
from .normals import handedness

CURVES: dict[str, Callable[[Array], Array]] = {"sRGB": srgb_to_linear, "linear": linear_to_srgb}
"""What undoes the harm, by the colour space that normals were converted to as if they were colours."""
SURE_AGREEMENT = 0.3  # A weaker correlation of height and normals says nothing of which way is up.

_SAMPLED, _COMPARED = 128, 256  # Pixels a side, for statistics and for correlations.
_PAIRS = ((0, 1), (3, 1), (1, 3), (2, 1), (0, 2))
"""Where x and y are kept: as usual, as in DXT5, as two channels are read, as BGR, and with y out."""
_FLAT = 1.5 / 255
_GRADIENT = 0.15
"""The `handedness` from which two channels are taken for the slopes of one surface."""


class Layout(NamedTuple):
    """How an image holds tangent-space normals."""

    x: int = 0
    y: int = 1
    has_z: bool = True
    curve: str = ""


def sample(image: Array) -> Array:
    """Returns some thousand pixels from all over the image, as float32 (pixels, channels)."""
    rows, columns = (slice(None, None, side // _SAMPLED | 1) for side in image.shape[:2])
    return to_float(image[rows, columns]).reshape(-1, image.shape[2])


def is_grey(image: Array) -> bool:
    """Tells whether an image is grey, to within what lossy formats do to grey."""
    return float(np.quantile(np.ptp(split_alpha(sample(image))[0], axis=1), 0.98)) < 0.03


def varying(image: Array) -> list[int]:
    """Returns the colour channels that are not flat."""
    return np.flatnonzero(split_alpha(sample(image))[0].std(axis=0) > _FLAT).tolist()


def is_packed(image: Array) -> bool:
    """Tells whether the colour channels hold different things, as against one thing with a tint."""
    if is_grey(image):
        return False
    colours, moving = sample(image)[:, :3], varying(image)
    if len(moving) < 3:
        return float(np.ptp(colours, axis=1).mean()) > 0.1
    return bool(np.corrcoef(colours.T).min() < 0.7)


def is_signed(image: Array) -> bool:
    """Tells whether float normals run from -1 to 1."""
    slopes = sample(image)[:, :2]
    return image.dtype.kind == "f" and image[..., :2].min() < -0.02 and abs(slopes.mean()) < 0.25


def is_object_space(image: Array) -> bool:
    """Tells whether an image holds unit vectors, too many of which do not face out."""
    vectors = sample(image)[:, :3] * 2 - 1
    unit = np.median(np.abs(np.linalg.norm(vectors, axis=1) - 1)) < 0.03
    return bool(vectors.shape[1] == 3 and unit) and float(np.mean(vectors[:, 2] < -0.1)) > 0.1


def normal_layout(image: Array) -> Layout | None:
    """Returns how an image holds normals, or None if in no way that games and bakers use."""
    values = widened(sample(image)[None], rgb=True, alpha=False)[0]
    vectors = values * 2 - 1
    flat_blue = np.ptp(values[:, 2]) < _FLAT or (values[:, 2].std() < _FLAT and values[:, 2].mean() < 0.6)
    tilted = np.ptp(np.square(vectors[:, :2]).sum(axis=1)) > 0.1
    if _has_z(vectors) and not is_grey(image):
        return Layout(has_z=not (flat_blue and tilted and _slopes(vectors[:, :2])))
    for name, curve in CURVES.items():
        mended = curve(values[:, :3]) * 2 - 1
        if (
            _are_normalized(mended)
            and np.abs(mended[:, :2].mean(axis=0)).max() < 0.1
            and mended[:, 2].mean() > 0.5
        ):
            return Layout(curve=name)
    if is_grey(image) and values.shape[1] == 3:
        return None
    whole = widened(image, rgb=True, alpha=False)
    pairs = [
        pair for pair in _PAIRS[is_grey(image) :] if max(pair) < values.shape[1] and _slopes(vectors[:, pair])
    ]
    pairs = [pair for pair in pairs if 3 in pair or not is_grey(image)]
    sure = {pair: abs(handedness(whole[..., pair])) for pair in pairs}
    # A channel that is flat is plainly unused, and the others need no more proof.
    plain = {(0, 1): flat_blue, (3, 1): values[:, 0].std() < _FLAT}
    likely = [pair for pair in pairs if sure[pair] > _GRADIENT or plain.get(pair)]
    return Layout(*max(likely, key=sure.__getitem__), has_z=False) if likely else None


def is_normal_map(image: Array) -> bool:
    """Tells whether an image is a normal map so surely that this overrules its name."""
    if image.shape[2] < 3 or is_grey(image):
        return False
    if is_signed(image):
        image = image * np.float32(0.5) + np.float32(0.5)
    values = sample(image)
    # Mid-grey photos of diagonal things pass for slopes, so blue must be z or else empty.
    vectors = values * 2 - 1
    empty = np.ptp(values[:, 2]) < _FLAT or np.quantile(values[:, 2], 0.9) < 0.1
    if (_has_z(vectors) or empty) and _slopes(vectors[:, :2]):
        return abs(handedness(image)) > 2 * _GRADIENT
    in_alpha = image.shape[2] == 4 and values[:, 0].std() < _FLAT and _slopes(vectors[:, [3, 1]])
    return bool(in_alpha) and abs(handedness(image[..., [3, 1]])) > 2 * _GRADIENT


def agreement(height: Array, normal: Array) -> float:
    """Correlates a height map's slopes with OpenGL normals: 1 if they agree, -1 if upside down."""
    height, normal = _small(height[..., :1])[..., 0], _small(normal[..., :2])
    down, right = np.gradient(height)
    return _correlation(np.stack([-right, down], axis=-1), normal - normal.mean(axis=(0, 1)))


def likeness(one: Array, other: Array) -> float:
    """Returns the correlation of two grey maps, from -1 to 1."""
    return _correlation(_small(one[..., :1]), _small(other[..., :1]))


def _small(image: Array) -> Array:
    return resize(shrink(image, max(1, min(image.shape[:2]) // _COMPARED)), _COMPARED, _COMPARED)


def _correlation(one: Array, other: Array) -> float:
    one, other = (each.ravel().astype(np.float64) - each.mean(dtype=np.float64) for each in (one, other))
    spread = np.linalg.norm(one) * np.linalg.norm(other)
    return float(one @ other / spread) if spread > 1e-9 else 0.0


def _has_z(vectors: Array) -> bool:
    """Tells whether the third channel is z. A map that was shrunk has vectors far shorter than 1."""
    if vectors[:, 2].mean() < 0.3:
        return False
    z = np.sqrt(np.maximum(1 - np.square(vectors[:, :2]).sum(axis=1), 0))
    return _are_normalized(vectors[:, :3]) or (
        _slopes(vectors[:, :2]) and _correlation(z, vectors[:, 2]) > 0.6
    )


def _are_normalized(vectors: Array) -> bool:
    """Tells whether vectors are about 1 long, allowing for what filtering and compression take off."""
    low, high = np.quantile(np.linalg.norm(vectors, axis=1), (0.2, 0.8))
    return bool(low > 0.8 and high < 1.12)


def _slopes(pair: Array) -> bool:
    """Tells whether (n, 2) could be the x and y of unit vectors that face out."""
    return bool(np.abs(pair.mean(axis=0)).max() < 0.2 and np.mean(np.linalg.norm(pair, axis=1) < 1.05) > 0.97)
