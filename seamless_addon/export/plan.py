"""An export whose meshes are cut already, so that its triangles can be told before anything is made."""

from __future__ import annotations

from typing import Any

import bpy
import numpy as np
from bpy.types import Material
from mathutils import Matrix

from ...core.errors import SeamlessError, WarningNote
from ...core.export.joints import MOST_PIECES
from ...core.progress import Progress, portion
from ..mappings.material import mapping_of
from ..mesh.arrays import mesh_of
from ..mesh.snapshot import Placed, Snapshot
from ..mesh.targets import ObjectKey
from ..nodes.tiles.record import tile_group, tile_groups
from .bake_options import BakeOptions
from .cut_mesh import CutMesh, can_cut
from .flat_materials import FlatMaterials
from .mixed import bake_faces, must_bake
from .options import ExportOptions

_MANY_MORE = 25_000
"""An export is large if cutting adds this many triangles, and at least doubles them."""


class ExportPlan:
    """Instances share one cut mesh wherever their materials look the same on each."""

    def __init__(self, snapshot: Snapshot, options: ExportOptions, progress: Progress) -> None:
        self._options, self._left_out = options, snapshot.left_out
        self._placed: list[tuple[Placed, CutMesh]] = []
        shared: dict[object, CutMesh] = {}
        reach = {model: self._reach(model) for model in {each.model for each in snapshot.placed}}
        for number, each in enumerate(snapshot.placed):
            key = _likeness(each, reach[each.model]) or number
            if key not in shared:
                progress(number / len(snapshot.placed), f"Cutting {each.name}")
                shared[key] = CutMesh(each, self._cuts, by_cell=options.cut == "cells")
            if shared[key].count:
                self._placed.append((each, shared[key]))
        if flat := {each.owner for each in snapshot.placed} - set(self.owners):
            raise SeamlessError(f"{min(name for name, _ in flat)} has no face with an area")
        self._meshes = list(dict.fromkeys(mesh for _, mesh in self._placed))

    @property
    def owners(self) -> list[ObjectKey]:
        """Returns, for each copy, the object that it comes from."""
        return [each.owner for each, _ in self._placed]

    @property
    def triangles(self) -> int:
        """Counts each instance, as an engine draws it."""
        return sum(mesh.count for _, mesh in self._placed)

    def size_warning(self) -> str:
        """Returns a line on the triangles of a large export, and how to have fewer; else an empty one."""
        before = sum(len(mesh_of(each.model).loop_triangles) for each, _ in self._placed)
        if self.triangles - before < max(_MANY_MORE, before):
            return ""
        fewer = "to cells, or " * any(mesh.is_fine for mesh in self._meshes)
        return WarningNote(
            f"{before:,} triangles become {self.triangles:,}: for fewer, set cut {fewer}to none, which bakes"
        )

    def notes(self) -> list[str]:
        """Returns a line for all that the export bakes, changes or leaves out."""
        notes: list[str] = [
            WarningNote(
                f"{mesh.placed.name} has over {MOST_PIECES:,} pieces of {material.name}: "
                "they are chosen by cell, so some repeat"
            )
            for mesh in self._meshes
            for material in mesh.crowded
        ]
        materials = {each for mesh in self._meshes for each in mesh.placed.model.data.materials if each}
        for each in sorted(materials, key=lambda each: each.name):
            if self._bakes(each):
                notes.append(f"{each.name}: baked to a texture on each object")
            elif any(group.varies for group in tile_groups(each)):
                notes.append(
                    WarningNote(f"{each.name}: export leaves out the large-scale variation. Bake to keep it")
                )
        return [*notes, *map(WarningNote, self._left_out), *filter(None, [self.size_warning()])]

    def copies(self, progress: Progress) -> list[bpy.types.Object]:
        """Returns a new object in no collection for each object and instance. Call it in `all_or_nothing`."""
        flat, baking = FlatMaterials(), BakeOptions(size=self._options.bake_size, unwrap="auto")
        made: dict[CutMesh, Any] = {}
        for number, mesh in enumerate(self._meshes):
            share = portion(progress, number / len(self._meshes), (number + 1) / len(self._meshes))
            share(0, f"Making {mesh.count:,} triangles of {mesh.placed.name}")
            made[mesh] = mesh.built(flat, bake_faces(mesh.placed, self._bakes, baking, share))
        copies = []
        for each, mesh in self._placed:
            copies.append(copy := bpy.data.objects.new(f"{each.name} Export", made[mesh]))
            moved = np.eye(4) if each is mesh.placed else each.matrix @ np.linalg.inv(mesh.placed.matrix)
            copy.matrix_world = Matrix((moved @ mesh.matrix).tolist())
        return copies

    def _cuts(self, material: Material | None) -> bool:
        return self._options.cut != "none" and can_cut(material)

    def _bakes(self, material: Material | None) -> bool:
        return must_bake(material) or (self._options.cut == "none" and can_cut(material))

    def _reach(self, model: Any) -> set[str]:
        """Returns what the tiles on a model are fixed to, as `Mapping.fixed_to` names it."""
        tiled = [(each, mapping) for each in model.data.materials if (mapping := mapping_of(each))]
        return {
            "world" if tile_group(each).values.get("Vary Copies") else mapping.fixed_to
            for each, mapping in tiled
        }


def _likeness(placed: Placed, fixed_to: set[str]) -> tuple[object, ...] | None:
    """Returns a key that is equal for instances that one mesh can serve, or None if this needs its own.

    They may differ by a move and a rotation, and by an even scale unless the tiles keep their true size.
    """
    axes = placed.matrix[:3, :3]
    volume = np.linalg.det(axes)
    if "world" in fixed_to or not volume:
        return None
    size = abs(volume) ** (1 / 3)
    shape = (axes.T @ axes / size**2).round(3) + 0.0
    return placed.model, shape.tobytes(), volume > 0, "object" in fixed_to and round(np.log(size), 4)
