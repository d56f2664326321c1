"""The scene's unit of length."""

import bpy


def metres_per_unit() -> float:
    """Blender ignores the unit scale where the scene has no system of units."""
    settings = getattr(bpy.context.scene, "unit_settings", None)
    return 1.0 if settings is None or settings.system == "NONE" else float(settings.scale_length)
