"""New tiles for the active material, from the source and the options that it remembers."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import bpy

from ....core.errors import SeamlessError
from ....core.limits import MAX_SEED
from ....core.set_options import SetOptions
from ..jobs import waiting
from ..jobs.worker import Work
from ..shared import paths, placing, previews, properties


class _Remaking(waiting.Operator):
    @classmethod
    def poll(cls, context: Any) -> bool:
        material = getattr(context.object, "active_material", None)
        cls.poll_message_set("Select an object whose material was made with Generate or Apply")
        return bool(material and placing.FOLDER_KEY in material)

    def changes(self, options: dict[str, Any]) -> dict[str, Any]:
        raise NotImplementedError

    def plan(self, context: Any) -> Work:
        from ...api.remaking import recipe
        from ...nodes.tiles import record

        material = context.object.active_material
        self._material = material.session_uid
        folder = Path(material[placing.FOLDER_KEY])
        function, arguments = recipe(record.origin_of(material), folder)
        # A folder that the artist named is theirs to keep.
        output = folder if paths.is_automatic(folder) else paths.fresh_folder(folder.name)
        return Work(function, output, arguments | self.changes(arguments) | {"force": True})

    def finish(self, context: Any, work: Work) -> None:
        from ... import api

        material = next((each for each in bpy.data.materials if each.session_uid == self._material), None)
        if material is None:
            raise SeamlessError(f"The material is gone. Its new tiles are in {work.output}: apply them")
        tileset = api.load(work.output)
        api.replace_tiles(material, tileset)
        material[placing.FOLDER_KEY] = context.scene.seamless.tileset = str(work.output)
        previews.show_set(tileset)
        self.report({"INFO"}, f"{material.name} has new tiles")


class SEAMLESS_OT_reroll(_Remaking):
    """Make other tiles from the same source, and swap them into the active material"""

    bl_idname = "seamless.reroll"
    bl_label = "Re-roll"

    def changes(self, options: dict[str, Any]) -> dict[str, Any]:
        return {"seed": (options["seed"] + 1) % (MAX_SEED + 1)}


@properties.arguments()
class SEAMLESS_OT_remake(_Remaking):
    """Make the active material's tiles again, larger or more of them"""

    bl_idname = "seamless.remake"
    bl_label = "Make Again"

    size: properties.of(SetOptions, "size")
    variants: properties.of(SetOptions, "variants")

    def invoke(self: Any, context: Any, event: Any) -> Any:
        from ...nodes.tiles import record

        with self.reporting():
            material = context.object.active_material
            width, height = record.atlas_of(material).tile_size
            self.size = str(width) if width == height else f"{width}x{height}"
            self.variants = len(record.joining_of(material).corners)
            self._clicked = not bpy.app.background
            return context.window_manager.invoke_props_dialog(self)
        return {"CANCELLED"}

    def execute(self: Any, context: Any) -> set[Any]:
        return self.start(context) if getattr(self, "_clicked", False) else super().execute(context)

    def draw(self, context: Any) -> None:
        properties.draw(self.layout, self, ["size", "variants"])

    def changes(self: Any, options: dict[str, Any]) -> dict[str, Any]:
        given = {"size": self.size.strip() or None, "variants": self.variants}
        return {name: value for name, value in given.items() if self.properties.is_property_set(name)}
