"""Whether the artist has changed a material since it was made, and how to spare what they did."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any

import bpy
from bpy.types import ID, Material, Node, NodeTree

from ...core.errors import SeamlessError
from ..io.material_images import images_of, stored_bytes, trees_of
from ..io.rollback import remove_with_dependents
from ..mappings.swap import swap_group
from ..nodes.tiles import record

AS_MADE = "seamless_as_made"
"""The custom property of a material, and of each group on its top level, that holds a digest of it."""

_BLENDERS_OWN = "Material"
"""The name of the cube's material in a new file, which is kept without a note."""
_PLAIN = ("BOOLEAN", "INT", "FLOAT", "ENUM")
_BOOKKEEPING = frozenset((*bpy.types.ID.bl_rna.properties.keys(), *bpy.types.Node.bl_rna.properties.keys()))
_LOOKS_ONLY = ("preview_render_type", "use_preview_world", "paint_active_slot", "paint_clone_slot")
_MEANS = ("diffuse_color", "roughness", "metallic")
"""A material's settings that follow its tiles, as do the values that its BSDF's links hide."""


def stamp(material: Material) -> None:
    """Notes how a new material is, for `is_tuned`."""
    material[AS_MADE] = _digest(material)
    for group in _groups(material):
        stamp_group(group)


def stamp_group(group: NodeTree) -> None:
    group[AS_MADE] = _digest_within(group)


def is_tuned(material: Material) -> bool:
    """Tells whether a material was changed since its `stamp`. One with no stamp counts as changed."""
    return material.get(AS_MADE) != _digest(material) or any(map(is_edited, _groups(material)))


def is_edited(group: NodeTree) -> bool:
    """Tells whether a group's nodes were changed since its stamp, or its images painted on."""
    return group.get(AS_MADE) != _digest_within(group) or any(each.is_dirty for each in images_of(group))


def succeed(new: Material, earlier: Iterable[Material | None]) -> tuple[Material, list[str]]:
    """Settles what becomes of the materials that `new` has replaced. Returns the one now in use, and notes.

    The first, if it is of the same source, hands on its values and nodes. Of the others that nothing uses any
    more, an untouched one goes with its images, and a tuned one is kept.
    """
    notes, name = [], new.name
    for number, old in enumerate(dict.fromkeys(filter(None, earlier))):
        tuned = is_tuned(old)
        if tuned and not number and (heir := _heir(old, new)):
            new, tuned = heir, any(map(is_edited, _groups(old, ours=True)))
            name = name if old.users or tuned else old.name
            notes.append("Your values and nodes are kept")
        if old.users or old.library:
            continue
        if tuned:
            old.use_fake_user = True
            if old.name != _BLENDERS_OWN:
                notes.append(f'"{old.name}" stays in the list of materials')
        else:
            remove_with_dependents([old])
    new.name = name
    drop_numbers(new)
    return new, notes


def drop_numbers(material: Material) -> None:
    """Takes the .001 off the names of its parts, where those that had the names have gone."""
    if material.get(AS_MADE) is None:
        return
    trees = trees_of(material.node_tree)
    kinds: list[tuple[Iterable[ID], Any]] = [
        ([material], bpy.data.materials),
        (trees[1:], bpy.data.node_groups),
        (images_of(material.node_tree), bpy.data.images),
    ]
    for blocks, names in kinds:
        for block in blocks:
            stem, _, number = block.name.rpartition(".")
            if number.isdigit() and stem and stem not in names and not block.library:
                block.name = stem


def _heir(old: Material, new: Material) -> Material | None:
    """Returns a copy of `old` with the tiles of `new`, or None if they have too little in common."""
    node, fresh = record.group_node(old), record.group_node(new)
    if not (node and fresh) or old.library or node.id_data != old.node_tree:
        return None
    if record.tile_group(old).record.origin.get("name") != record.tile_group(new).record.origin.get("name"):
        return None
    heir = old.copy()
    try:
        swap_group(heir, new)
    except SeamlessError:
        bpy.data.materials.remove(heir)
        return None
    # What the panel asks for anew, such as another size, goes before what was tuned.
    before, now = (_defaults(record.tile_group(each).tree) for each in (old, new))
    for socket in record.group_node(heir).inputs:
        if socket.name != "Seed" and before.get(socket.name) != now[socket.name]:
            socket.default_value = now[socket.name]
    for key, value in new.items():
        heir[key] = value
    new.user_remap(heir)
    bpy.data.materials.remove(new)
    return heir


def _defaults(group: NodeTree) -> dict[str, Any]:
    inputs = (item for item in group.interface.items_tree if getattr(item, "in_out", "") == "INPUT")
    return {item.name: _value(item.default_value) for item in inputs}


def _groups(material: Material, *, ours: bool = False) -> list[NodeTree]:
    nodes = material.node_tree.nodes if material.node_tree else ()
    groups = filter(None, (getattr(node, "node_tree", None) for node in nodes))
    return [group for group in groups if not ours or record.RECORD_KEY in group]


def _digest(material: Material) -> str:
    tree = material.node_tree
    return _hashed(
        [_settings(material, but=_MEANS), bool(material.animation_data), *(_tree(tree) if tree else ())]
    )


def _digest_within(group: NodeTree) -> str:
    sizes = sorted(map(stored_bytes, images_of(group)))
    return _hashed([sizes, *(part for tree in trees_of(group) for part in _tree(tree))])


def _hashed(parts: list[object]) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _tree(tree: NodeTree) -> Iterator[object]:
    """Yields all of a node tree that shows in a render, except which groups and images it uses."""
    yield bool(tree.animation_data)
    for node in tree.nodes:
        inputs = (each for each in node.inputs if not (each.is_linked and node.type == "BSDF_PRINCIPLED"))
        values = [getattr(socket, "default_value", None) for socket in inputs]
        yield node.name, node.mute, _settings(node), list(map(_value, values))
    yield sorted(
        (link.from_node.name, link.from_socket.name, link.to_node.name, link.to_socket.name, link.is_muted)
        for link in tree.links
    )


_settings_of: dict[str, list[str]] = {}


def _settings(owner: Material | Node, but: tuple[str, ...] = ()) -> list[object]:
    """Returns the values of Blender's own settings. Those of add-ons come and go, and are left out."""
    kind: Any = owner.bl_rna
    if kind.identifier not in _settings_of:
        own = (
            each
            for each in kind.properties
            if each.type in _PLAIN and not (each.is_readonly or each.is_runtime)
        )
        names = (each.identifier for each in own)
        _settings_of[kind.identifier] = [name for name in names if name not in (*_BOOKKEEPING, *_LOOKS_ONLY)]
    return [_value(getattr(owner, name)) for name in _settings_of[kind.identifier] if name not in but]


def _value(value: Any) -> object:
    return tuple(value) if hasattr(value, "__len__") else value
