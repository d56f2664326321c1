"""What the search for a period sees of a source: its outlines, in three channels, at a few scales."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...pixels import Array, blur, grey, linear_to_srgb, shrink, split_alpha, to_float
from ...tileset import Maps

_SIDE = 512
_COARSEST_SIDE = 80
_WEIGHTS = {"color": 1.0, "height": 0.8, "normal": 0.6, "ao": 0.5}
_OTHER_WEIGHT = 0.3
_LEAST_SPREAD = 0.02


@dataclass(frozen=True)
class View:
    """A reduced source. Places are (x, y) in the source's pixels, from its top left corner."""

    values: Array
    usable: Array
    scale: int
    """Source pixels to one of these."""
    corner: tuple[int, int] = (0, 0)

    @staticmethod
    def of(maps: Maps, usable: Array | None) -> View:
        height, width = next(iter(maps.values())).shape[:2]
        scale = min(max(1, round((height * width) ** 0.5 / _SIDE)), height, width)
        stride = max(1, scale // 3)
        factor = scale // stride
        names = [name for name in maps if name in _WEIGHTS] or list(maps)
        channels = np.concatenate([_channels(n, maps[n][::stride, ::stride], factor) for n in names])
        steps = (channels[:, 3::5, 3::5] - channels[:, :-3:5, :-3:5]).reshape(len(channels), -1)
        axes = np.linalg.eigh(steps @ steps.T)[1][:, ::-1][:, :3]
        values = np.tensordot(channels, axes, axes=(0, 0))
        if usable is None:
            return View(values, np.ones(values.shape[:2], bool), stride * factor)
        return View(values, shrink(usable[::stride, ::stride], factor) > 0.99, stride * factor)

    def pyramid(self) -> list[View]:
        """This view and its halvings, the coarsest first."""
        if self.usable.size < 4 * _COARSEST_SIDE**2 or min(self.usable.shape) < 48:
            return [self]
        return [*self.shrunk(2).pyramid(), self]

    def shrunk(self, factor: int) -> View:
        factor = min(factor, *self.usable.shape)
        return View(shrink(self.values, factor), shrink(self.usable, factor) > 0.99, self.scale * factor)

    def middle(self) -> Array:
        """The place that lies deepest inside what is usable."""
        depth = blur(np.pad(self.usable, 1).astype(np.float32), min(self.usable.shape) / 8)[1:-1, 1:-1]
        rows, columns = (np.linspace(-1, 1, side) ** 2 for side in depth.shape)
        best = np.unravel_index(np.argmax(depth - 0.3 * (rows[:, None] + columns)), depth.shape)
        return (np.array(best[::-1]) + 0.5) * self.scale

    def around(self, place: Array, side: int) -> View:
        left, top = (max(0, int(at / self.scale) - side // 2) for at in place)
        part = np.s_[top : top + side, left : left + side]
        return View(self.values[part], self.usable[part], self.scale, (left * self.scale, top * self.scale))

    def inside(self, margin: int) -> View:
        margin = min(margin, min(self.usable.shape) // 10)
        return replace(self, usable=np.pad(self.usable[margin:-margin, margin:-margin], margin))

    def outlines(self, fine: float = 0.8, coarse: float = 3.5) -> View:
        """What lies between two blurs, at even contrast, so that light and each brick's own tone drop out."""
        mask = self.usable[..., None].astype(np.float32)
        both = np.concatenate([(self.values - self.values[0, 0]) * mask, mask], axis=2)
        sharp, soft = (
            part[..., :-1] / (part[..., -1:] + 1e-6) for part in (blur(both, s) for s in (fine, coarse))
        )
        band = (sharp - soft) * mask
        energy = blur((band**2).sum(axis=2), 2 * coarse)
        band /= np.sqrt(energy + 0.3 * energy.mean() + 1e-4)[..., None]
        return replace(self, values=band)


def _channels(name: str, image: Array, factor: int) -> Array:
    """One map as (channels, height, width), reduced and weighed."""
    colour, alpha = split_alpha(image)
    if name != "color":
        colour = colour[..., : 2 if name == "normal" else 1]
    planes = np.stack([shrink(plane, factor) for plane in np.moveaxis(colour, 2, 0)])
    planes = np.nan_to_num(planes * to_float(np.ones(1, image.dtype)), copy=False, posinf=1, neginf=0)
    if name == "color" and image.dtype.kind == "f":
        planes = linear_to_srgb(planes)
    if len(planes) == 3:
        red, green, blue = planes
        planes = np.stack([(red + green + blue) / 3, red - blue, green - (red + blue) / 2])
    if alpha is not None:
        cover = shrink(grey(alpha), factor)[None]
        planes = np.concatenate([planes * cover, cover])
    spread = max(float(planes[:, ::3, ::3].var(axis=(1, 2)).sum()) ** 0.5, _LEAST_SPREAD)
    return planes * np.float32(_WEIGHTS.get(name, _OTHER_WEIGHT) / spread)
