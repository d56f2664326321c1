"""A stand-in's fallback values, which are the artist's own images: glTF export writes them as before."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from bpy.types import Image, NodeTree
from numpy.typing import ArrayLike

from ....core.export.means import mean_color
from ....core.pixels import Array
from ...io.color_spaces import from_rec709
from ..builder import Node
from ..fallback import Means, fallback_of
from ..samplers import FALLBACK_IMAGE_KEY


def image_means(key: str, image: Image, pixels: Sequence[Array]) -> dict[str, ArrayLike]:
    """Returns the means of the two outputs that stand in for an image, from its pixels or its tiles'."""
    color = not image.colorspace_settings.is_data
    mean = mean_color(pixels, color=color)
    return {key: from_rec709(mean[:3]) if color else mean[:3], f"{key} Alpha": mean[3]}


def add_originals(group: NodeTree, images: dict[str, Any], means: Means) -> None:
    """Gives a finished stand-in group the `images` that it stands for, by its outputs' names."""
    with fallback_of(group, means) as (b, values):
        inputs = Node(b, group.nodes.new("NodeGroupInput"))
        for key, image in images.items():
            texture = b.node("TexImage", {"Vector": inputs[0]}, image=image, label=f"{key}, for exporters")
            texture.node[FALLBACK_IMAGE_KEY] = True
            values |= {key: texture["Color"], f"{key} Alpha": texture["Alpha"]}
