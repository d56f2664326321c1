"""The mapping `surface`: the mesh is flattened at its true size, and its charts overlap at their cuts."""

from __future__ import annotations

from collections.abc import Mapping as Table
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from bpy.types import Object

from ...core.errors import SeamlessError, WarningNote
from ...core.export.overlap import Sides, along_overlap
from ...core.mapping.surface.guide import shows_other
from ...core.pixels import Array
from ...core.progress import Progress, portion
from ...core.symmetry import PLAIN, Joining
from ..mesh.arrays import mesh_of, world_points
from ..mesh.attributes import write_vectors
from ..mesh.surface_fit import ATTRIBUTES, SurfaceFit, has_changed, read_fit
from ..mesh.triangles import Triangles
from ..nodes.builder import Builder, Socket
from ..nodes.engine import in_eevee
from ..nodes.tiles.atlas import SLOPE
from ..nodes.tiles.options import LayingOptions
from ..nodes.tiles.overlap import guide_group, stored_guide
from ..nodes.tiles.projection import FlatProjection, GradientProjection
from ..nodes.tiles.record import TileGroup
from .base import Cells, Prepared
from .chart import Chart
from .flat import FlatMapping, Reading, flat_chart

PLACE = "seamless_place"
"""A point attribute: the vertex in metres when it was fitted. Large-scale variation follows it."""
COPYING_MODIFIERS = {"ARRAY", "MIRROR"}
BUILDING_MODIFIERS = {"NODES", "REMESH", "SCREW", "SKIN", "OCEAN", "BOOLEAN"}


class SurfaceMapping(FlatMapping):
    label, summary = (
        "Surface",
        "Lay tiles on any shape at their true size, upright where they must be. Needs no UVs",
    )
    needs_preparing = ignores_winding = True

    def prepare(
        self, faces: Table[Object, Array], cells: Cells, options: LayingOptions, progress: Progress
    ) -> Prepared:
        prepared = super().prepare(faces, cells, options, progress)
        owners = list({obj.data: obj for obj in reversed(list(faces))}.values())
        ends = np.cumsum([0, *(len(obj.data.polygons) for obj in owners)])
        fits = {
            obj: SurfaceFit(
                obj,
                faces[obj],
                cells.joining.symmetry,
                prepared.cell_metres,
                portion(progress, *ends[at : at + 2] / ends[-1]),
            )
            for at, obj in enumerate(owners)
        }

        def write() -> None:
            for obj, fit in fits.items():
                write_vectors(mesh_of(obj), PLACE, "POINT", world_points(obj))
                fit.write()

        return replace(prepared, write=write)

    def is_stale(self, obj: Any, group: TileGroup) -> bool:
        return has_changed(obj, 1 / group.scale)

    def notes(self, obj: Object) -> Sequence[str]:
        outcomes = dict.fromkeys(COPYING_MODIFIERS, "repeats the picture")
        outcomes |= dict.fromkeys(
            BUILDING_MODIFIERS - {"NODES"}, "makes faces that get no tiles of their own"
        )
        return [
            WarningNote(
                f"The modifier {each.name} {outcomes[each.type]}: "
                "apply it and refit, or use the mapping object"
            )
            for each in obj.modifiers
            if each.show_render and each.type in outcomes
        ]

    def read(
        self, b: Builder, reading: Reading, *, displaced: bool
    ) -> tuple[FlatProjection, dict[str, Socket]]:
        placement, guide = (
            reading.placement,
            guide_group(reading.tileset, reading.atlas, reading.choice, reading.name),
        )

        def stored(name: str) -> Socket:
            return b.node("Attribute", attribute_name=name)["Vector"]

        with b.frame("Coordinates"):
            own, other, across, local = map(stored, ATTRIBUTES)
            projection = GradientProjection(*map(placement.or_vector, (own, stored(PLACE), local)))
            points = [placement.in_cells(each, reading.copy) for each in (projection.point, other)]
        with b.frame("Near a cut, keep each stone whole"):
            distance, angle = own.dot((0, 0, 1)) * placement.scale, other.dot((0, 0, 1))
            slope = placement.to_plane(across)
            here, there = (
                b.call(guide, {"Point": point, "Seed": reading.seed, "Slope": each})
                for point, each in zip(points, (slope, slope.rotated(angle)), strict=True)
            )
            own_top, other_top, side = (
                distance + here["Gain"],
                distance + there["Gain"],
                across.dot((0, 0, 1)),
            )
            beyond = (
                shows_other(own_top, other_top, here["Height"], there["Height"], side) * placement.unlinked
            )
        with b.frame("Lay the tiles"):
            # Cycles reads once, on the chosen side. EEVEE would draw a line where that jumps: it reads both.
            eevee = in_eevee(b)
            near = reading.maps((beyond * (1 - eevee)).either(points[1], points[0]))
            far = reading.maps(points[1])
            maps = {key: (beyond * eevee).either(far[key], near[key]) for key in near}
            if reading.tileset.joining.classes > 1:  # Their choice is costly, and the guides have made it.
                chosen = [key for key in here.outputs() if key not in ("Gain", "Height")]
                once = b.call(
                    reading.tiles, {key: beyond.either(there[key], here[key]) for key in chosen}
                ).outputs()
                maps = {key: eevee.either(maps[key], once[key]) for key in maps}
        with b.frame("Turn the other side's normals"):
            back = angle * beyond * -1
            maps |= {
                key: maps[key].rotated(back, middle)
                for key, middle in (("normal", 0.5), (SLOPE, 0))
                if key in maps
            }
        return projection, maps

    def refined(self, group: TileGroup, triangles: Triangles, own: Array, name: str) -> Triangles:
        points = _fitted(triangles, name)
        if not points[own, :, 8].any():
            return triangles
        return triangles.split(along_overlap(triangles.vertices, points, own, _sides(group, triangles.copy)))

    def cell_chart(self, group: TileGroup, triangles: Triangles, own: Array, name: str) -> Chart:
        """Keeps each triangle to its own chart, so stones are sliced where two charts meet."""
        return flat_chart(group, triangles, own, _fitted(triangles, name)[..., :2] @ (1, 1j), by_cell=True)

    def points(self, group: TileGroup, triangles: Triangles, name: str) -> Array:
        points = _fitted(triangles, name)
        other = points[:, 0, 8] != 0
        other[other] = _sides(group, triangles.copy).other_shows(points[other].mean(axis=1))
        return np.where(other[:, None, None], points[..., 3:5], points[..., :2]) @ (1, 1j)


def _fitted(triangles: Triangles, name: str) -> Array:
    if ATTRIBUTES[0] not in triangles.mesh.attributes:
        raise SeamlessError(f"{name} has not been fitted to its material: refit it")
    return np.nan_to_num(triangles.carried(np.hstack(read_fit(triangles.mesh)[:3]))).astype(np.float64)


def _sides(group: TileGroup, copy: int) -> Sides:
    if not (guide := stored_guide(group.tree)):
        raise group.lost("its guide image")
    joining = Joining("translate", (PLAIN,)) if group.record.pieces else group.record.joining
    return Sides(joining, group.seed(copy), group.placement(copy), *guide)
