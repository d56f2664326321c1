"""`scene.seamless`: the panels' settings, one group for each topic."""

import bpy

from .ui import bake, expanding, measuring, patterns, ready, shifting, solids, tiles
from .ui.jobs import waiting
from .ui.material import panel
from .ui.shared import properties


class SceneSettings(bpy.types.PropertyGroup):
    tileset: properties.TILESET
    progress: waiting.PROGRESS
    tiles: bpy.props.PointerProperty(type=tiles.TileSettings)
    patterns: bpy.props.PointerProperty(type=patterns.PatternSettings)
    solids: bpy.props.PointerProperty(type=solids.SolidSettings)
    ready: bpy.props.PointerProperty(type=ready.ReadySettings)
    bake: bpy.props.PointerProperty(type=bake.BakeSettings)
    expand: bpy.props.PointerProperty(type=expanding.ExpandSettings)
    shift: bpy.props.PointerProperty(type=shifting.ShiftSettings)
    measure: bpy.props.PointerProperty(type=measuring.MeasureSettings)
    material: bpy.props.PointerProperty(type=panel.MaterialSettings)
