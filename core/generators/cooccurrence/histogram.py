"""Grey levels and their histograms: the restoration rate, and tone matching."""

from __future__ import annotations

import numpy as np

from ...pixels import Array, split_alpha
from . import tuned

LEVELS = 256


class Histogram:
    """How many pixels of a source lie at each of 256 levels, for each colour channel."""

    def __init__(self, source: Array) -> None:
        if source.dtype.kind == "f":
            self._low, self._high = min(0.0, float(source.min())), max(1.0, float(source.max()))
        else:
            self._low, self._high = 0.0, float(np.iinfo(source.dtype).max)
        self._step = (self._high - self._low) / (LEVELS - 1)
        bands = (source[top : top + 256] for top in range(0, len(source), 256))
        self.counts: Array = np.sum([self.count(band) for band in bands], axis=0)

    def levels(self, image: Array) -> Array:
        """Returns the colour channels as uint8, on the source's scale."""
        colour = split_alpha(image)[0]
        if colour.dtype == np.uint8:
            return colour
        return np.rint((colour - np.float32(self._low)) / np.float32(self._step)).astype(np.uint8)

    def count(self, image: Array) -> Array:
        """Returns an image's histogram, as (channels, 256)."""
        channels = np.moveaxis(self.levels(image), -1, 0)
        return np.array([np.bincount(channel.ravel(), minlength=LEVELS) for channel in channels])

    def overlap(self, counts: Array) -> Array:
        """Returns each channel's first factor of equation 8, with shares for counts, as sizes differ."""
        return 1 - np.abs(counts / counts[0].sum() - self.counts / self.counts[0].sum()).sum(axis=1) / 2

    def restoration(self, image: Array) -> float:
        """Returns Endo's restoration rate (equation 8) from 0 to 1, as the mean over the channels."""
        counts = self.count(image)
        present = np.count_nonzero(counts, axis=1) / np.count_nonzero(self.counts, axis=1)
        return float(np.mean(self.overlap(counts) * np.minimum(present, 1)))

    def matched(self, image: Array, free: Array, most: int = LEVELS) -> Array:
        """Moves an image's `free` pixels, in their order of tone, to fill the source's histogram.

        None moves more than `most` levels, but for those that fill a level which would hardly be there.
        """
        result = image.copy()
        shifts = []
        levels = self.levels(image)
        for channel, source in enumerate(self.counts):
            held = np.bincount(levels[~free, channel], minlength=LEVELS)
            wanted = np.maximum(source * (free.size / source.sum()) - held, 0)
            values = image[..., channel].astype(np.float32)
            # Equal pixels are ranked by their surroundings, which adds no grain.
            around = sum(np.roll(values, by, axis) for by in (-1, 1) for axis in (0, 1))
            order = np.lexsort((np.asarray(around)[free], values[free]))
            quotas = _quotas(wanted, held == 0, len(order))
            new = np.empty(len(order), np.int16)
            new[order] = np.repeat(np.arange(LEVELS), quotas)
            reach = np.where(quotas[new] <= tuned.RARE, LEVELS, most)
            shifts.append(np.clip(new - levels[free, channel], -reach, reach))
        # Channels that moved far apart would make colours that the source does not have.
        common = np.rint(np.mean(shifts, axis=0))
        shift = np.clip(shifts, common - tuned.MOST_TINT, common + tuned.MOST_TINT).T
        colour = split_alpha(result)[0]
        colour[free] = (colour[free] + shift * self._step).clip(self._low, self._high)
        return result


def _quotas(wanted: Array, missing: Array, total: int) -> Array:
    """Rounds `wanted` to integers that add up to `total`. If there is room, a rare level gets one."""
    least = ((wanted > 0) & missing).astype(np.intp)
    if 16 * least.sum() > total:
        least[:] = 0
    running = np.cumsum(np.maximum(wanted - least, 0))
    return least + np.diff(np.rint(running * ((total - least.sum()) / running[-1])), prepend=0).astype(
        np.intp
    )
