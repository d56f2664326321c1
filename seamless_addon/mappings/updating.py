"""Gives materials that an earlier release built what today's have. They render as before."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from bpy.types import Material, NodeTree
from numpy.typing import ArrayLike

from ...core.errors import SeamlessError
from ...core.export.means import mean_maps
from ...core.maps.depth import widened
from ...core.pixels import Array
from ..io import image_blocks
from ..nodes.conversion.originals import add_originals, image_means
from ..nodes.conversion.swap import images_stood_for, stand_ins
from ..nodes.fallback import add_means, has_fallback, show_means
from ..nodes.solids.means import add_solid_fallback
from ..nodes.solids.parts import stage_nodes
from ..nodes.tiles.atlas import MAP_KEY
from ..nodes.tiles.record import stored_pixels, textures_within
from ..nodes.tiles.record_format import OLD_BUILT_KEY, RECORD_KEY
from .material import output_means


def is_outdated(material: Material) -> bool:
    """Tells whether a material has a group of ours with no fallback values. Panels ask, so it is quick."""
    nodes = [*stand_ins(material), *stage_nodes(material.node_tree)]
    groups = [*(node.node_tree for node in nodes if node.node_tree), *_tile_groups(material.node_tree)]
    # A group that another material has had updated still lacks this material's constants.
    bare = (node.inputs.get("Mean Color") for node in nodes)
    return not all(map(has_fallback, groups)) or any(each and not each.is_linked for each in bare)


def add_fallbacks(material: Material) -> None:
    """Adds the fallback values in place, so that all the artist's changes stay, within our groups too."""
    for group in _tile_groups(material.node_tree):
        if not has_fallback(group):
            add_means(group, output_means(mean_maps(_atlases(group))))
    for node in stand_ins(material):
        if node.node_tree and not has_fallback(node.node_tree):
            images = images_stood_for(node)
            means: dict[str, ArrayLike] = {}
            for key, image in images.items():
                if all(image.size):
                    pixels = image_blocks.read(image, color=not image.colorspace_settings.is_data)
                    means |= image_means(key, image, [pixels])
            add_originals(node.node_tree, images, means)
    show_means(material)
    add_solid_fallback(material)


def linked_groups(material: Material) -> list[Any]:
    """Returns the groups in a material that another file holds, and that lack fallback values."""
    ours = [node.node_tree for node in (*stand_ins(material), *stage_nodes(material.node_tree))]
    groups = filter(None, [*ours, *_tile_groups(material.node_tree)])
    return [group for group in groups if group.library and not has_fallback(group)]


def _tile_groups(tree: Any) -> Iterator[Any]:
    """Yields the groups that lay a set, without entering them. Those added by hand have no record."""
    for node in tree.nodes if tree else ():
        if node.type == "GROUP" and (group := node.node_tree):
            if RECORD_KEY in group or OLD_BUILT_KEY in group:
                yield group
            elif not group.name.startswith("."):
                yield from _tile_groups(group)


def _atlases(group: NodeTree) -> dict[str, list[Array]]:
    """Returns the pixels of each map in a group of format 1, 2 or 3."""
    maps: dict[str, list[Array]] = {}
    for name, (node, image) in {each[0][MAP_KEY]: each for each in textures_within(group, MAP_KEY)}.items():
        with suppress(SeamlessError):  # An atlas whose file is missing has no mean.
            if name != "normal":
                maps[name] = [stored_pixels(image)]
            elif node.outputs["Alpha"].is_linked:
                maps["roughness"] = [widened(stored_pixels(image), rgb=True, alpha=True)[..., 3:]]
    return maps
