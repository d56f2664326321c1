"""`scene.seamless`: the panels' settings, one group for each topic."""

import bpy

from . import material, properties, tiles


class SceneSettings(bpy.types.PropertyGroup):
    __annotations__ = {
        "tileset": material.TILESET,
        "tiles": properties.props.PointerProperty(type=tiles.TileSettings),
        "material": properties.props.PointerProperty(type=material.MaterialSettings),
    }
