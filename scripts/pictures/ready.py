"""The ready materials' thumbnails, on one sheet."""

import numpy as np

from seamless_textures import core
from seamless_textures.seamless_addon.io import images
from seamless_textures.seamless_addon.io.thumbnails import thumbnail

from .sheets import Picture, in_columns


def ready() -> Picture:
    blocks = [images.read(thumbnail(name))[16:, 12:-8] / 255 for name in core.READY]
    on_white = [each[..., :3] * each[..., 3:] + 1 - each[..., 3:] for each in blocks]
    return in_columns([(255 * each).round().astype(np.uint8) for each in on_white], 6, gap=0)


PICTURES = {"ready": ready}
