"""Draws the crop, the corners and the mask over the source in the Image Editor."""

from __future__ import annotations

import itertools
import math
from contextlib import ExitStack, suppress
from typing import Any, Literal, cast

import bpy
import numpy as np

from ....core.errors import SeamlessError
from ....core.pixels import Array
from ....core.source.photo import marks, perspective
from ..shared import photo_marks
from ..shared.photo_marks import EditorView

Points = list[tuple[float, float]]
Colour = tuple[float, float, float, float]

_MASK, _BAD = (1.0, 0.1, 0.25, 0.4), (1.0, 0.1, 0.1, 1.0)
_COLOURS = {"crop": (1.0, 0.8, 0.1, 1.0), "corners": (0.1, 0.8, 1.0, 1.0)}
_DARK = (0.0, 0.0, 0.0, 0.8)
_GRID = 4


def watch(undo: ExitStack) -> None:
    """Starts drawing, and leaves in `undo` how to stop."""
    if bpy.app.background:
        return
    editor: Any = bpy.types.SpaceImageEditor
    undo.callback(
        editor.draw_handler_remove, editor.draw_handler_add(_draw, (), "WINDOW", "POST_PIXEL"), "WINDOW"
    )


def ring(centre: tuple[float, float], radius: float) -> None:
    """Draws the outline of the brush, in the region's pixels."""
    _outline(_circle(centre, radius), (1, 1, 1, 1))


def _draw() -> None:
    context = bpy.context
    if not (size := photo_marks.shown_size(context)):
        return
    settings, view = context.scene.seamless.tiles, EditorView(cast("bpy.types.Region", context.region), size)
    # The panel says what is wrong with text that cannot be read.
    with suppress(SeamlessError):
        _shapes(marks.shapes(settings.mask_shapes), view)
    for name, colour in _COLOURS.items():
        with suppress(SeamlessError):
            points = photo_marks.outline(settings, name)
            if points and name == "corners":
                try:
                    _grid(perspective.ordered(np.array(points), *size), view, colour)
                except SeamlessError:
                    colour = _BAD
            _handles([view.on_screen(*point) for point in points], colour)


def _shapes(shapes: list[marks.MaskShape], view: EditorView) -> None:
    triangles: Points = []
    for shape in shapes:
        if shape.kind == "rect":
            triangles += _fan([view.on_screen(*point) for point in photo_marks.box(*shape.numbers)])
            continue
        radius, path = marks.as_stroke(shape)
        path = [view.on_screen(*point) for point in path]
        for start, end in itertools.pairwise(path if len(path) > 1 else path * 2):
            angle = math.atan2(end[1] - start[1], end[0] - start[0]) + math.pi / 2
            behind, ahead = (_circle(each, radius * view.zoom, angle) for each in (start, end))
            triangles += _fan([*behind[:17], *ahead[16:], ahead[0]])
    _paint("TRIS", triangles, _MASK)


def _grid(corners: Array, view: EditorView, colour: Colour) -> None:
    """Draws lines that follow the surface's own when the corners are right."""
    matrix = perspective.homography(corners)
    ends = np.array([(step / _GRID, end) for step in range(1, _GRID) for end in (0, 1)])
    x, y = perspective.projected(matrix, *np.vstack([ends, ends[:, ::-1]]).T)
    _paint("LINES", [view.on_screen(*point) for point in zip(x, y, strict=True)], colour, 1)


def _handles(points: Points, colour: Colour) -> None:
    _outline(points, colour)
    for radius, shade in ((8, _DARK), (6, colour)):
        radius *= bpy.context.preferences.system.ui_scale  # type: ignore[assignment]
        _paint("TRIS", [each for point in points for each in _fan(_circle(point, radius))], shade)


def _outline(points: Points, colour: Colour) -> None:
    ends = [end for pair in itertools.pairwise([*points, *points[:1]]) for end in pair]
    _paint("LINES", ends, _DARK, 4)
    _paint("LINES", ends, colour, 2)


def _circle(centre: tuple[float, float], radius: float, start: float = 0) -> Points:
    angles = (start + step * math.tau / 32 for step in range(32))
    return [(centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)) for angle in angles]


def _fan(points: Points) -> Points:
    return [each for pair in itertools.pairwise(points[1:]) for each in (points[0], *pair)]


def _paint(kind: Literal["TRIS", "LINES"], points: Points, colour: Colour, width: float = 0) -> None:
    # Blender without a window has no GPU to draw with.
    import gpu
    from gpu_extras.batch import batch_for_shader

    if not points:
        return
    shader: Any = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR" if width else "UNIFORM_COLOR")
    shader.bind()
    shader.uniform_float("color", colour)
    if width:
        shader.uniform_float("viewportSize", (bpy.context.region.width, bpy.context.region.height))
        shader.uniform_float("lineWidth", width)
    gpu.state.blend_set("ALPHA")
    batch_for_shader(shader, kind, {"pos": [(x, y, 0) for x, y in points]}).draw(shader)
    gpu.state.blend_set("NONE")
