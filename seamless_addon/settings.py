"""`scene.seamless`: the panels' settings, one group for each topic."""

import bpy

from .ui import bake, expanding, measuring, patterns, shifting, solids, tiles
from .ui.jobs import waiting
from .ui.material import panel
from .ui.shared import properties


class SceneSettings(bpy.types.PropertyGroup):
    __annotations__ = {
        "tileset": properties.TILESET,
        "progress": waiting.PROGRESS,
        "tiles": properties.props.PointerProperty(type=tiles.TileSettings),
        "patterns": properties.props.PointerProperty(type=patterns.PatternSettings),
        "solids": properties.props.PointerProperty(type=solids.SolidSettings),
        "bake": properties.props.PointerProperty(type=bake.BakeSettings),
        "expand": properties.props.PointerProperty(type=expanding.ExpandSettings),
        "shift": properties.props.PointerProperty(type=shifting.ShiftSettings),
        "measure": properties.props.PointerProperty(type=measuring.MeasureSettings),
        "material": properties.props.PointerProperty(type=panel.MaterialSettings),
    }
