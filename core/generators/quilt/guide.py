"""What the planner sees of a source: all its maps boiled down to four channels, large and small."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from ...pixels import Array, blur, grey, linear_to_srgb, shrink, split_alpha, to_float
from ...tileset import Maps
from .origins import gather

_WEIGHTS = {"color": 1.0, "alpha": 1.0, "height": 0.6, "emission": 0.6, "metallic": 0.5, "normal": 0.4}
_OTHER_WEIGHT = 0.25
_CHROMA = 1.6
"""A change of hue across a cut shows more than its share of the variance suggests."""

_LEAST_SPREAD = 0.02
"""A map that varies less than this holds only noise, which is not blown up to compete with the others."""

_UNIT = 28.0
"""The full-size channels are int8, with this many steps to a standard deviation."""

_ROWS = 128

_FUSING = 0.7
"""The price of a cut where both pieces are flat: it does not show, but it fuses two stones into one."""


class Guide:
    """`fine` is the full-size guide. `small` is `factor` times smaller, with mean 0 and variance 1."""

    def __init__(
        self,
        maps: Maps,
        factor: int,
        usable: Array | None = None,
        preview_quality: bool = False,
        beyond: int = 0,
    ) -> None:
        """Patches of a tileable source may reach `beyond` its border by so many pixels, and wrap round."""
        self.preview_quality = preview_quality
        """For a preview: one draft, one look and no alignment for a patch, and rough cuts."""
        self.usable, self._shown = usable, maps.get("color", next(iter(maps.values())))
        self.fine = _principal_channels(maps)
        self._words = self.fine.view(np.uint32).ravel()
        self._first = self.fine[..., 0].copy()
        self.height, self.width = self.fine.shape[:2]
        self.factor = factor
        small = shrink(self.fine, factor)
        variance = small.var(axis=(0, 1))
        self._channels = max(1, int((variance > 0.03 * variance.sum()).sum()))
        self._mean = small.mean(axis=(0, 1))[: self._channels]
        self._scale = np.float32(1 / np.sqrt(variance.sum() + 1))
        self.small = self._standard(small)
        tone = (blur(self.small, 2.5) ** 2).sum(axis=2)
        self.wraps, self.period = beyond > 0, small.shape[:2]
        """The period is the shape of `small` without the part that wraps round."""
        self.extent = self.height + beyond, self.width + beyond
        rows, columns = (
            np.arange(side // factor) % period for side, period in zip(self.extent, self.period, strict=True)
        )
        self.small, self.detail, self.striking, self.tone = (
            each[rows][:, columns]
            for each in (self.small, self._detail(), self._striking(), tone / (tone.mean() + 0.05))
        )
        """The tone is how far each small pixel's surroundings are from the mean: what shows from afar."""

    def index(self, y: Array, x: Array) -> Array:
        """The numbers of the source's pixels at these places, row by row."""
        return y % self.height * self.width + x % self.width if self.wraps else y * self.width + x

    def at(self, origins: Array) -> Array:
        """The full-size channels at `origins`."""
        return np.ascontiguousarray(self._words.take(origins >> 2, mode="clip"))[..., None].view(np.int8)

    def first_at(self, origins: Array) -> Array:
        """Only the first channel."""
        return self._first.take(origins >> 2, mode="clip")

    def grey_at(self, origins: Array) -> Array:
        """The tone of the colour map alone, in which a line shows most."""
        return grey(gather(self._shown, origins))

    def error(self, first: Array, second: Array) -> Array:
        """The squared difference between two arrays of origins (quilting paper, equation 1)."""
        difference = self.at(first).astype(np.float32)
        difference -= self.at(second).astype(np.float32)
        return _squared(difference)

    def errors_from(self, wanted: Array, y: Array, x: Array) -> Callable[[Array], Array]:
        """For each start (y, x), how much the pixels `y` and `x` on differ from the origins `wanted`.

        The results are in proportion to the sum of `error`.
        """
        values = self.at(wanted).reshape(-1).astype(np.float32)

        def errors(starts: Array) -> Array:
            words = self._words.take(self.index(starts[:, :1] + y, starts[:, 1:] + x), mode="clip")
            difference = words.view(np.int8).astype(np.float32)
            difference -= values
            return np.einsum("ij,ij->i", difference, difference)

        return errors

    def visibility(self, first: Array, second: Array) -> Array:
        """How much a cut between two pieces would show: their error, less where an outline would hide it."""
        error = self.error(first, second)
        outline = np.take(self._steps, first >> 2, mode="clip").astype(np.float32)
        outline += np.take(self._steps, second >> 2, mode="clip")
        outline *= np.float32(1 / (2 * self._mean_step + 1))
        return (error + np.float32(_FUSING) / (1 + 2 * outline * outline)) / (1 + outline)

    def energy(self, origins: Array) -> Array:
        """The squared difference from the source's mean: 1 on average."""
        return _squared(self.at(origins).astype(np.float32))

    def reduce(self, origins: Array) -> tuple[Array, Array]:
        """A piece as `small` would show it, and the share of each of its pixels that is not empty."""
        samples = min(self.factor, 4)
        rows, columns = (_sampled(side, self.factor, samples) for side in origins.shape)
        # With the samples of a block along the first axis, their sum is one of whole arrays.
        origins = origins[rows].take(columns, axis=1)
        height, width = (side // samples for side in origins.shape)
        origins = origins.reshape(height, samples, width, samples).transpose(1, 3, 0, 2)
        origins = origins.reshape(samples**2, height, width)
        values, known = self.at(origins), origins >= 0
        values.view(np.uint32)[..., 0] *= known
        count = known.sum(axis=0, dtype=np.int16).astype(np.float32)
        means = values.sum(axis=0, dtype=np.int16) / np.maximum(count, 1)[..., None]
        return self._standard(means), count / np.float32(samples**2)

    def _standard(self, values: Array) -> Array:
        return (values[..., : self._channels] - self._mean) * self._scale

    def _detail(self) -> Array:
        """Sharpness and local contrast at each small pixel, (height, width, 2), each with mean 1."""
        first = self._first.astype(np.int16)
        steps = np.zeros(first.shape, np.int16)
        steps[:, 1:] = np.abs(np.diff(first, axis=1))
        steps[1:] += np.abs(np.diff(first, axis=0))
        self._steps, self._mean_step = steps, float(steps[::3, ::3].mean())
        contrast = (self.small[..., 0] - blur(self.small[..., 0], 3)) ** 2
        detail = np.stack([shrink(steps, self.factor), contrast], axis=-1) + np.float32(1e-4)
        return detail / detail.mean(axis=(0, 1))

    def _striking(self) -> Array:
        """How far each small pixel's surroundings stand out from the rest of the source: 0 for most."""
        score = np.zeros(self.small.shape[:2], np.float32)
        for sigma in (1.0, 3.0):
            smooth = blur(self.small, sigma)
            smooth -= np.median(smooth[::2, ::2], axis=(0, 1))
            spread = 1.48 * np.median(np.abs(smooth[::2, ::2]), axis=(0, 1))
            distance = np.abs(smooth / np.maximum(spread, 0.3 * spread.max() + 1e-3)).max(axis=2)
            # What covers a good part of the source, as red leaves among brown do, belongs to the surface.
            usual = max(3.0, float(np.percentile(distance[::2, ::2], 94)))
            score += np.clip(3 * distance / usual - 3, 0, 4) ** 2
        return score


@lru_cache(maxsize=32)
def _sampled(side: int, factor: int, samples: int) -> Array:
    """So many pixels, evenly spread, of each whole block of `factor` along a side."""
    return ((np.arange(side // factor * samples) + 0.5) * factor / samples).astype(np.intp)


def _squared(values: Array) -> Array:
    """The sum of squares of the four channels, in variances. It overwrites `values`."""
    # As complex numbers, two channels are added at a time.
    pairs = np.square(values, out=values).view(np.complex64)
    sums = pairs[..., 0] + pairs[..., 1]
    return (sums.real + sums.imag) * np.float32(_UNIT**-2)


def _channels(name: str, image: Array) -> list[Array]:
    """One map as float channels that a turn leaves unchanged."""
    colour, alpha = split_alpha(image)
    if name == "normal":
        return [np.hypot(to_float(image[..., 0]) - 0.5, to_float(image[..., 1]) - 0.5)]
    if name not in ("color", "emission"):
        return [grey(image)]
    values = linear_to_srgb(colour) if colour.dtype.kind == "f" else to_float(colour)
    if alpha is not None:
        values = values * to_float(alpha)
    channels = [grey(values)]
    if values.shape[2] == 3:
        red, green, blue = np.moveaxis(values, 2, 0)
        channels += [(red - blue) * (_CHROMA / 6**0.5), (red - 2 * green + blue) * (_CHROMA / 18**0.5)]
    return channels if alpha is None else [*channels, to_float(alpha[..., 0])]


def _principal_channels(maps: Maps) -> Array:
    height, width = next(iter(maps.values())).shape[:2]
    stride = max(1, int(np.sqrt(height * width / 40_000))) | 1
    samples, scales = [], []
    for name, image in maps.items():
        sample = np.stack(_channels(name, image[::stride, ::stride])).reshape(
            -1, image[::stride, ::stride, 0].size
        )
        spread = max(float(np.sqrt(sample.var(axis=1).sum())), _LEAST_SPREAD)
        samples.append(sample)
        scales += [_WEIGHTS.get(name, _OTHER_WEIGHT) / spread] * len(sample)
    sample, scale = np.concatenate(samples).astype(np.float64), np.array(scales)[:, None]
    mean = sample.mean(axis=1, keepdims=True)
    centred = (sample - mean) * scale
    variances, axes = np.linalg.eigh(centred @ centred.T / centred.shape[1])
    axes = axes[:, ::-1][:, :4]
    # An eigenvector's sign is the library's whim; fixing it keeps a seed's result the same everywhere.
    axes = axes * np.sign(axes[np.abs(axes).argmax(axis=0), np.arange(axes.shape[1])])
    projection = np.zeros((len(scale), 4), np.float32)
    projection[:, : axes.shape[1]] = axes * scale * _UNIT / np.sqrt(variances.sum() + 1e-4)
    shift = (mean.T @ projection).astype(np.float32)

    fine = np.empty((height, width, 4), np.int8)
    for start in range(0, height, _ROWS):
        rows = slice(start, start + _ROWS)
        channels = np.stack(
            [channel for name, image in maps.items() for channel in _channels(name, image[rows])]
        )
        values = channels.reshape(len(channels), -1).T @ projection
        values -= shift
        fine[rows] = np.clip(np.rint(values, out=values), -127, 127, out=values).reshape(-1, width, 4)
    return fine
