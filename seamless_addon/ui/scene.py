"""`scene.seamless`: the panels' settings, one group for each topic."""

import bpy

from . import bake, expanding, material, measuring, patterns, properties, shifting, solids, tiles, waiting


class SceneSettings(bpy.types.PropertyGroup):
    __annotations__ = {
        "tileset": material.TILESET,
        "progress": waiting.PROGRESS,
        "tiles": properties.props.PointerProperty(type=tiles.TileSettings),
        "patterns": properties.props.PointerProperty(type=patterns.PatternSettings),
        "solids": properties.props.PointerProperty(type=solids.SolidSettings),
        "bake": properties.props.PointerProperty(type=bake.BakeSettings),
        "expand": properties.props.PointerProperty(type=expanding.ExpandSettings),
        "shift": properties.props.PointerProperty(type=shifting.ShiftSettings),
        "measure": properties.props.PointerProperty(type=measuring.MeasureSettings),
        "material": properties.props.PointerProperty(type=material.MaterialSettings),
    }
