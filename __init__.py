"""Seamless Textures: cover any surface with no seam, no blur and no visible repeat.

The add-on is imported only when Blender asks for it, so that `core` works without bpy.
"""


def register() -> None:
    from .seamless_addon.registration import register

    register()


def unregister() -> None:
    from .seamless_addon.registration import unregister

    unregister()
