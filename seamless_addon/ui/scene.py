"""`scene.seamless`: the panels' settings, one group for each topic."""

import bpy

from . import material, tiles


class SceneSettings(bpy.types.PropertyGroup):
    __annotations__ = {
        "tileset": material.TILESET,
        "tiles": bpy.props.PointerProperty(type=tiles.TileSettings),
        "material": bpy.props.PointerProperty(type=material.MaterialSettings),
    }
