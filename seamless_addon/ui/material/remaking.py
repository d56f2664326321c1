"""New tiles for the active material, from the source and the options that it remembers."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, cast

from bpy.types import Context, Event, Material

from ....core.errors import SeamlessError
from ....core.limits import MAX_SEED
from ....core.options import parse_size, width_and_height
from ....core.set_options import SetOptions
from ... import api
from ..jobs import waiting
from ..shared import base, paths, previews, properties, text
from ..shared.work import Work


class _Remaking(waiting.Confirmed):
    remedy = "The material is as it was. If its source is gone, choose that again and generate."

    @classmethod
    def poll(cls, context: Context) -> bool:
        material = getattr(context.object, "active_material", None)
        cls.poll_message_set("Select an object whose material was made with Generate or Apply")
        return bool(material and api.folders.FOLDER_KEY in material)

    def changes(self, options: dict[str, Any]) -> dict[str, Any]:
        raise NotImplementedError

    def plan(self, context: Context) -> Work:
        material = cast(Material, context.object.active_material)
        if not (old := api.folders.remembered(material)):
            raise SeamlessError(f"{material.name} does not remember its set's folder: apply the set again")
        function, arguments = api.regenerating.recipe_of(material, old)
        fresh = paths.fresh_folder(re.sub(r"_\d+$", "", re.split(r"[\\/]", str(old))[-1]))
        call = function, api.regenerating.relocated(arguments | self.changes(arguments))
        # A folder that the artist named is theirs to keep.
        given = {
            "material": material,
            "cell_metres": api.fitting.cell_size(material),
            "old": old,
            "fresh": fresh,
            "ours": paths.is_automatic(old),
            "linked_in": paths.for_images(),
            "call": call,
        }
        return Work(api.regenerating.regenerate, given, fresh)

    def finish(self, context: Context, output: Path | None, result: api.regenerating.Regenerated) -> None:
        kept = api.regenerating.swap_in(result)
        context.scene.seamless.tileset = str(result.folder)
        previews.show(result.preview)
        self.tell(f"{result.material.name} has new tiles", result.notes, shown=kept)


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

    def invoke(self, context: Context, event: Event) -> base.Status:
        with self.reporting():
            material = cast(Material, context.object.active_material)
            (width, height), self.variants, stored = api.inspecting.tile_figures(material)
            self.size = str(width) if width == height else f"{width}x{height}"
            self._pixel_bytes = stored / (width * height * self.variants)
            self._clicked = True
            return context.window_manager.invoke_props_dialog(self)
        return {"CANCELLED"}

    def draw(self, context: Context) -> None:
        properties.draw(self.layout, self, ["size", "variants"])
        with suppress(SeamlessError):
            pixels = math.prod(width_and_height(parse_size(self.size))) * self.variants
            self.layout.label(text=f"The images will take about {text.megabytes(pixels * self._pixel_bytes)}")

    def changes(self, options: dict[str, Any]) -> dict[str, Any]:
        given = {"size": self.size.strip() or None, "variants": self.variants}
        return {name: value for name, value in given.items() if self.properties.is_property_set(name)}
