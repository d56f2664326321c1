"""The scene's unit of length. Options are in metres, and meshes and sockets in scene units."""

import bpy


def metres_per_unit() -> float:
    settings = bpy.context.scene.unit_settings
    return 1.0 if settings.system == "NONE" else float(f"{settings.scale_length:.7g}")
