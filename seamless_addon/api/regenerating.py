"""What Re-roll and Make Again do: new tiles for a material, from the source and options that it remembers."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

from bpy.types import Material

from ...core.errors import SeamlessError, WarningNote
from ...core.files.description import FILE_NAME
from ...core.generators.preview import Preview
from ...core.progress import Progress, portion
from ..io.material_images import images_of, link_images, make_relative, share_images
from ..io.rollback import remove_with_dependents
from ..nodes.tiles import record
from . import folders, tuning
from .previews import preview_set
from .remaking import MAKERS, recipe, stand_in_for, take_tiles


class Regenerated(NamedTuple):
    material: Material
    stand_in: Material
    folder: Path
    contents: str
    preview: Preview
    notes: list[str]


def regenerate(
    material: Material,
    cell_metres: float,
    old: Path,
    fresh: Path,
    ours: bool,
    linked_in: Path,
    call: tuple[str, dict[str, Any]],
    progress: Progress,
) -> Regenerated:
    """Makes the new tiles. They replace those in `old` only if that folder is `ours`, and unchanged."""
    generated = material.get(folders.CONTENTS_KEY)
    untouched = generated == folders.contents(old)
    folder = old if ours and untouched else fresh
    notes: list[str] = []
    if generated and not untouched and (old / FILE_NAME).exists():
        notes.append(
            WarningNote(
                f"The images in {old.name} were changed, so they stay. The new tiles are in {fresh.name}"
            )
        )
    function, arguments = call
    tileset = MAKERS[function](**arguments, output=folder, force=True, progress=portion(progress, 0, 0.8))
    progress(0.8, "Making the material")
    stand_in = stand_in_for(material, tileset, cell_metres)
    if not all(image.packed_file for image in images_of(record.group_node(material).node_tree)):
        link_images(stand_in.node_tree, linked_in)
    written, preview = folders.generated(folder), preview_set(tileset)
    if folder == old and generated != folders.contents(old):
        raise SeamlessError(f"The images in {old.name} were changed while the work was under way")
    return Regenerated(material, stand_in, folder, written, preview, notes)


def relocated(value: Any) -> Any:
    """Returns a recipe's arguments, with the files that have moved with the project."""
    if isinstance(value, dict):
        return {key: relocated(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(relocated, value))
    return folders.found(value) if isinstance(value, Path) else value


def recipe_of(material: Material, folder: Path) -> tuple[str, dict[str, Any]]:
    """Returns the name of the function that made a material's set in `folder`, and its arguments."""
    return recipe(record.tile_group(material).record.origin, folder)


def swap_in(result: Regenerated) -> list[str]:
    """Gives the material its new tiles. Returns a note if the old node group was edited, and so is kept."""
    material, kept = result.material, []
    if material is None or not record.group_node(material):
        remove_with_dependents([result.stand_in])
        raise SeamlessError(f"The material is gone. Its new tiles are in {result.folder}: apply them")
    old, new = (record.tile_group(each).tree for each in (material, result.stand_in))
    share_images(new)
    make_relative(new)
    if (old.get(tuning.AS_MADE) and tuning.is_edited(old)) or any(each.is_dirty for each in images_of(old)):
        old.use_fake_user = True
        kept.append(f'You had changed the node group "{old.name}", so it stays in the file')
    take_tiles(material, result.stand_in)
    tuning.stamp_group(new)
    tuning.drop_numbers(material)
    folders.remember(material, result.folder, result.contents)
    return kept
