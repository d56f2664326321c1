"""Materials of a file that an earlier release saved, brought up to date."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import bpy
from bpy.types import Material

from ...core.errors import SeamlessError, WarningNote
from ...core.progress import Progress, silent
from ..mappings.updating import add_fallbacks, is_outdated, linked_groups
from ..nodes.samplers import MOST_SAMPLERS, samplers
from ..nodes.tiles import record
from . import tuning
from .datablocks import editable
from .remaking import replace_tiles


def outdated_materials() -> list[Material]:
    """Returns the materials of this file that an earlier release built, on which glTF export never ends."""
    return [material for material in bpy.data.materials if is_outdated(material)]


def update_materials(
    materials: Iterable[Material | str] | Material | str | None = None,
    *,
    progress: Progress = silent,
) -> list[str]:
    """Updates `materials`, or all outdated ones, for Blender's own exporters and for GPUs with 16 samplers.

    They render as before, and keep their inputs and your own nodes. Returns a line for each material that
    was updated, and a `WarningNote` for each that could not be.

        api.update_materials()
    """
    given: Any = [materials] if isinstance(materials, str | Material) else materials
    chosen = outdated_materials() if given is None else list(filter(is_outdated, map(editable, given)))
    notes = []
    for number, material in enumerate(chosen):
        progress(number / len(chosen), f"Updating {material.name}")
        notes.append(_updated(material))
    return notes


def update_and_stamp(progress: Progress) -> list[str]:
    """Updates all outdated materials. Their groups that the artist had not edited still count as unedited."""
    nodes = (node for each in outdated_materials() for node in each.node_tree.nodes)
    groups = {node.node_tree for node in nodes if node.type == "GROUP" and node.node_tree}
    untouched = {each.session_uid for each in groups if not (each.library or tuning.is_edited(each))}
    notes = update_materials(progress=progress)
    for group in (each for each in bpy.data.node_groups if each.session_uid in untouched):
        tuning.stamp_group(group)
    return notes


def _updated(material: Material) -> str:
    """Updates one material as far as it can, and returns the line that says so."""
    for block in (material, *linked_groups(material)):
        if held := block.library or (block.override_library and block.override_library.reference.library):
            return WarningNote(f"{material.name} is linked from {held.filepath}: update it in that file")
    note = f"Updated {material.name}"
    if (node := record.group_node(material)) and samplers(node.node_tree) > MOST_SAMPLERS:
        try:
            replace_tiles(material, record.tileset_of(material))
        except SeamlessError as error:
            note = WarningNote(f"{material.name} still takes over {MOST_SAMPLERS} samplers, since {error}")
    add_fallbacks(material)
    return note
