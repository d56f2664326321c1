"""Gives a material the node group of other tiles, and keeps what the artist has set and linked."""

from __future__ import annotations

from dataclasses import replace

import bpy
from bpy.types import Material

from ...core.errors import SeamlessError
from ...core.tileset import TileSet
from ..mesh.units import metres_per_unit
from ..nodes.fallback import show_means
from ..nodes.tiles.placement import LATER_INPUTS
from ..nodes.tiles.record import TileGroup, socket_value, tile_group
from .material import build_material, live_options


def rebuilt(material: Material, tileset: TileSet, cell_metres: float) -> bpy.types.Material:
    """Returns a new material of these tiles, whose Scale and Size mean what those of `material` do.

    `cell_metres`, the present width of a cell, serves a material that has no Size.
    """
    group = tile_group(material)
    options, cell = live_options(group), group.record.cell
    if cell and cell.scale:
        options, cell_metres = replace(options, scale=cell.scale), cell.width * metres_per_unit()
    return build_material(tileset, material.name, options, cell_metres=cell_metres)


def check_swap(material: Material, other: Material) -> None:
    """Refuses a material `other` whose group has not the sockets of `material`'s."""
    old, new = tile_group(material), tile_group(other)
    if (
        old.sockets.keys() - {*LATER_INPUTS} != new.sockets.keys() - {*LATER_INPUTS}
        or old.node.outputs.keys() != new.node.outputs.keys()
    ):
        raise SeamlessError(f"these tiles have other maps than {material.name!r}: apply them instead")


def swap_group(material: Material, other: Material) -> None:
    """Puts the group of the material `other` in that of `material`'s place. Sockets are matched by name."""
    check_swap(material, other)
    old, new = tile_group(material), tile_group(other)
    node, old_inputs = old.node, old.sockets
    tree = node.id_data
    values = {name: socket_value(socket) for name, socket in old_inputs.items()}
    fed = [
        (link.from_socket, name, link.is_muted)
        for name, socket in old_inputs.items()
        for link in socket.links
    ]
    feeds = [
        (at, link.to_socket, link.is_muted) for at, socket in enumerate(node.outputs) for link in socket.links
    ]
    for link in [link for socket in (*node.inputs, *node.outputs) for link in socket.links]:
        tree.links.remove(link)
    node.node_tree = new.tree
    sockets, defaults = TileGroup(material, node).sockets, new.sockets
    for name, socket in sockets.items():
        socket.default_value = values[name] if name in values else socket_value(defaults[name])
    for source, name, muted in fed:
        tree.links.new(source, sockets[name]).is_muted = muted
    for at, target, muted in feeds:
        tree.links.new(node.outputs[at], target).is_muted = muted
    show_means(material)
