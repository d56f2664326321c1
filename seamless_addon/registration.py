"""What enabling the add-on adds to Blender, and how disabling takes it away."""

import atexit
from contextlib import ExitStack

import bpy

from . import settings
from .ui import (
    bake,
    dropping,
    expanding,
    export,
    faces,
    measuring,
    painting,
    patterns,
    ready,
    shifting,
    solids,
    tiles,
    unused,
)
from .ui.jobs import waiting
from .ui.material import convert, remaking, shader, updating
from .ui.material import panel as material
from .ui.photo import overlay
from .ui.photo import panel as photo
from .ui.shared import base, looking, messages, previews, properties

CLASSES = (
    tiles.TileSettings,
    material.MaterialSettings,
    bake.BakeSettings,
    expanding.ExpandSettings,
    *patterns.SETTINGS,
    *solids.SETTINGS,
    shifting.ShiftSettings,
    measuring.MeasureSettings,
    ready.ReadySettings,
    settings.SceneSettings,
    waiting.SEAMLESS_OT_stop,
    previews.SEAMLESS_OT_enlarge_preview,
    dropping.SEAMLESS_OT_import_texture,
    dropping.SEAMLESS_FH_texture,
    remaking.SEAMLESS_OT_reroll,
    remaking.SEAMLESS_OT_remake,
    *tiles.CLASSES,
    *photo.CLASSES,
    *ready.CLASSES,
    *material.CLASSES,
    *unused.CLASSES,
    *convert.CLASSES,
    *shader.CLASSES,
    *faces.OPERATORS,
    faces.SEAMLESS_PT_faces,
    patterns.SEAMLESS_OT_pattern,
    *patterns.PANELS,
    *solids.OPERATORS,
    *solids.PANELS,
    base.SEAMLESS_PT_edit,
    painting.SEAMLESS_OT_start_painting,
    painting.SEAMLESS_OT_finish_painting,
    painting.SEAMLESS_PT_painting,
    shifting.SEAMLESS_OT_shift,
    shifting.SEAMLESS_PT_shift,
    measuring.SEAMLESS_OT_measure,
    measuring.SEAMLESS_PT_measure,
    export.SEAMLESS_OT_export,
    export.SEAMLESS_OT_export_copy,
    export.SEAMLESS_PT_export,
    bake.SEAMLESS_OT_bake,
    bake.SEAMLESS_PT_bake,
    expanding.SEAMLESS_OT_expand,
    expanding.SEAMLESS_PT_expand,
)
"""A class comes after those that it points to, and panels stand in this order."""

_registered = ExitStack()


def register() -> None:
    unregister()
    with ExitStack() as steps:
        for cls in CLASSES:
            bpy.utils.register_class(cls)
            steps.callback(bpy.utils.unregister_class, cls)
        pointer = properties.props.PointerProperty(type=settings.SceneSettings)
        bpy.types.Scene.seamless = pointer  # type: ignore[attr-defined]
        steps.callback(delattr, bpy.types.Scene, "seamless")
        command = bpy.utils.register_cli_command("seamless", _command_line)  # type: ignore[func-returns-value]
        steps.callback(bpy.utils.unregister_cli_command, command)
        painting.watch(steps)
        shader.watch(steps)
        updating.watch(steps)
        overlay.watch(steps)
        previews.watch(steps)
        dropping.watch(steps)
        messages.watch(steps)
        looking.watch(steps)
        ready.watch(steps)
        waiting.watch(steps)
        unused.watch(steps)
        # The bpy wheel crashes as it exits if a command is still registered. The application, which alone
        # has a binary, has freed its commands by then, and crashes if one is unregistered.
        if not bpy.app.binary_path:
            atexit.register(unregister)
            steps.callback(atexit.unregister, unregister)
        _registered.push(steps.pop_all())


def unregister() -> None:
    _registered.close()


def _command_line(argv: list[str]) -> int:
    from . import cli

    return cli.main(argv)
