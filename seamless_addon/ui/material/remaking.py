"""New tiles for the active material, from the source and the options that it remembers."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ....core.errors import SeamlessError, WarningNote
from ....core.files.description import FILE_NAME
from ....core.limits import MAX_SEED
from ....core.options import parse_size, width_and_height
from ....core.progress import Progress, portion
from ....core.set_options import SetOptions
from ...io.material_images import images_of, link_images, make_relative, share_images, stored_bytes
from ...io.rollback import remove_with_dependents
from ...nodes.tiles import record
from ..jobs import waiting
from ..shared import folders, paths, previews, properties, text, tuning
from ..shared.work import Work


class _Remade(NamedTuple):
    material: Any
    stand_in: Any
    folder: Path
    contents: str
    preview: Any
    notes: list[str]


def _remake(
    material: Any,
    cell_metres: float,
    old: Path,
    fresh: Path,
    ours: bool,
    linked_in: Path,
    call: tuple[str, dict[str, Any]],
    progress: Progress,
) -> _Remade:
    """The `old` folder is written over only if it is `ours`, and just as we left it."""
    from ... import api
    from ...api.remaking import stand_in_for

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
    make = getattr(api, function)
    tileset = make(**arguments, output=folder, force=True, progress=portion(progress, 0, 0.8))
    progress(0.8, "Making the material")
    stand_in = stand_in_for(material, tileset, cell_metres)
    if not all(image.packed_file for image in images_of(record.group_node(material).node_tree)):
        link_images(stand_in.node_tree, linked_in)
    written, preview = folders.generated(folder), api.preview_set(tileset)
    if folder == old and generated != folders.contents(old):
        raise SeamlessError(f"The images in {old.name} were changed while the work was under way")
    return _Remade(material, stand_in, folder, written, preview, notes)


def _relocated(value: Any) -> Any:
    """A recipe's arguments, with the files that have moved with the project."""
    if isinstance(value, dict):
        return {key: _relocated(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(_relocated, value))
    return folders.found(value) if isinstance(value, Path) else value


class _Remaking(waiting.Confirmed):
    remedy = "The material is as it was. If its source is gone, choose that again and generate."

    @classmethod
    def poll(cls, context: Any) -> bool:
        material = getattr(context.object, "active_material", None)
        cls.poll_message_set("Select an object whose material was made with Generate or Apply")
        return bool(material and folders.FOLDER_KEY in material)

    def changes(self, options: dict[str, Any]) -> dict[str, Any]:
        raise NotImplementedError

    def plan(self, context: Any) -> Work:
        from ...api.fitting import cell_size
        from ...api.remaking import recipe

        material = context.object.active_material
        if not (old := folders.remembered(material)):
            raise SeamlessError(f"{material.name} does not remember its set's folder: apply the set again")
        function, arguments = recipe(record.origin_of(material), old)
        fresh = paths.fresh_folder(re.sub(r"_\d+$", "", re.split(r"[\\/]", str(old))[-1]))
        call = function, _relocated(arguments | self.changes(arguments))
        # A folder that the artist named is theirs to keep.
        given = {
            "material": material,
            "cell_metres": cell_size(material),
            "old": old,
            "fresh": fresh,
            "ours": paths.is_automatic(old),
            "linked_in": paths.for_images(),
            "call": call,
        }
        return Work(_remake, given, fresh)

    def finish(self, context: Any, output: Any, result: _Remade) -> None:
        from ...api.remaking import take_tiles

        material, kept = result.material, []
        if material is None or not (node := record.group_node(material)):
            remove_with_dependents([result.stand_in])
            raise SeamlessError(f"The material is gone. Its new tiles are in {result.folder}: apply them")
        old, new = node.node_tree, record.group_node(result.stand_in).node_tree
        share_images(new)
        make_relative(new)
        if (tuning.AS_MADE in old and tuning.is_edited(old)) or any(each.is_dirty for each in images_of(old)):
            old.use_fake_user = True
            kept.append(f'You had changed the node group "{old.name}", so it stays in the file')
        take_tiles(material, result.stand_in)
        tuning.stamp_group(new)
        tuning.drop_numbers(material)
        folders.remember(material, result.folder, result.contents)
        context.scene.seamless.tileset = str(result.folder)
        previews.show(result.preview)
        self.tell(f"{material.name} has new tiles", result.notes, shown=kept)


class SEAMLESS_OT_reroll(_Remaking):
    """Make other tiles from the same source, and swap them into the active material"""

    bl_idname = "seamless.reroll"
    bl_label = "Re-roll"

    def changes(self, options: dict[str, Any]) -> dict[str, Any]:
        return {"seed": (SetOptions(seed=options.get("seed", 0)).seed + 1) % (MAX_SEED + 1)}


@properties.arguments()
class SEAMLESS_OT_remake(_Remaking):
    """Make the active material's tiles again, larger or more of them"""

    bl_idname = "seamless.remake"
    bl_label = "Make Again"

    size: properties.of(SetOptions, "size")
    variants: properties.of(SetOptions, "variants")

    def invoke(self: Any, context: Any, event: Any) -> Any:
        with self.reporting():
            material = context.object.active_material
            width, height = record.atlas_of(material).tile_size
            self.size = str(width) if width == height else f"{width}x{height}"
            self.variants = len(record.joining_of(material).corners)
            stored = sum(map(stored_bytes, images_of(record.group_node(material).node_tree)))
            self._pixel_bytes = stored / (width * height * self.variants)
            self._clicked = True
            return context.window_manager.invoke_props_dialog(self)
        return {"CANCELLED"}

    def draw(self: Any, context: Any) -> None:
        properties.draw(self.layout, self, ["size", "variants"])
        with suppress(SeamlessError):
            pixels = math.prod(width_and_height(parse_size(self.size))) * self.variants
            self.layout.label(text=f"The images will take about {text.megabytes(pixels * self._pixel_bytes)}")

    def changes(self: Any, options: dict[str, Any]) -> dict[str, Any]:
        given = {"size": self.size.strip() or None, "variants": self.variants}
        return {name: value for name, value in given.items() if self.properties.is_property_set(name)}
