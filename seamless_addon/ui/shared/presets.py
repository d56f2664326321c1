"""Settings that the artist saves by name, through Blender's own presets."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import bpy
from bl_operators.presets import AddPresetBase
from bl_ui.utils import PresetPanel
from bpy.types import Context

from . import properties


def preset_classes(topic: str, names: Callable[[properties.Settings], list[str]]) -> tuple[Any, type]:
    """Returns a header's menu and its operator. `names` lists what is kept of `scene.seamless`."""
    idname, menu, folder = (
        f"seamless.save_{topic}_preset",
        f"SEAMLESS_PT_{topic}_presets",
        f"seamless/{topic}",
    )

    def draw(self: PresetPanel, context: Context) -> None:
        # Without the folder, Blender heads the empty list with "Missing Paths".
        bpy.utils.user_resource("SCRIPTS", path=f"presets/{folder}", create=True)
        PresetPanel.draw(self, context)

    panel = {
        "draw": draw,
        "bl_label": "Your Presets",
        "preset_subdir": folder,
        "preset_operator": "script.execute_preset",
        "preset_add_operator": idname,
    }
    operator = {
        "__doc__": "Save these settings under a name, or remove a saved preset",
        "bl_idname": idname,
        "bl_label": "Save Preset",
        "preset_menu": menu,
        "preset_subdir": folder,
        "preset_defines": ["settings = bpy.context.scene.seamless"],
        "preset_values": property(
            lambda _: [f"settings.{name}" for name in names(bpy.context.scene.seamless)]
        ),
    }
    return (
        type(menu, (PresetPanel, bpy.types.Panel), panel),
        type(f"SEAMLESS_OT_save_{topic}_preset", (AddPresetBase, bpy.types.Operator), operator),
    )
