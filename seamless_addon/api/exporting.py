"""Tiled objects for game engines: plain UVs, plain materials, and files of them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import bpy
from bpy.types import Object

from ...core.errors import SeamlessError, WarningNote
from ...core.options import Size
from ...core.progress import Progress, portion, silent
from ..export import exporters
from ..export.mixed import must_bake
from ..export.options import ExportOptions
from ..export.plain_material import is_plain
from ..export.plan import ExportPlan
from ..io.rollback import all_or_nothing, remove_with_dependents
from ..mesh import slots, targets
from ..mesh.snapshot import Snapshot, snapshot_of
from ..nodes.tiles.record import group_node
from .paths import PathLike
from .scenes import scene_output

EXPORT_FORMATS = tuple(exporters.FORMATS)

PLANNING = 0.3
"""The share of an export's progress that cutting takes."""


def export_copies(
    objects: targets.Objects = None,
    *,
    bake_size: Size | str = ExportOptions.bake_size,
    cut: str = ExportOptions.cut,
    progress: Progress = silent,
) -> list[Object]:
    """Returns copies of `objects`, or of the selection, that look the same and that any exporter can write.

    There is one for each object and each instance, as the current frame renders it. Tiled faces are cut
    round their "pieces", along their "cells" alone, or with `cut="none"` baked. Solids and converted
    materials are always baked, to textures of `bake_size` pixels (4 to 8192) for each object. A copy lies
    where its original does, in the same collections. The original is left as it is.
    """
    options = ExportOptions.of(cut=cut, bake_size=bake_size)
    with exportable(objects) as snapshot, all_or_nothing():
        plan = ExportPlan(snapshot, options, portion(progress, 0, PLANNING))
        copies = plan.copies(portion(progress, PLANNING, 1))
        for owner, copy in zip(plan.owners, copies, strict=True):
            for collection in targets.homes(targets.with_key(owner)) or [bpy.context.scene.collection]:
                collection.objects.link(copy)
    return copies


def export(
    objects: targets.Objects,
    output: PathLike,
    *,
    force: bool = False,
    bake_size: Size | str = ExportOptions.bake_size,
    cut: str = ExportOptions.cut,
    progress: Progress = silent,
) -> None:
    """Writes such copies of `objects`, or with None of the selection, as .glb, .fbx or .obj.

    >>> api.export(["House", "Rock"], "level.glb", bake_size=1024)
    """
    path = scene_output(output, force=force, formats=EXPORT_FORMATS)
    options = ExportOptions.of(cut=cut, bake_size=bake_size)
    with exportable(objects) as snapshot:
        plan = ExportPlan(snapshot, options, portion(progress, 0, PLANNING))
        write_export(plan, path, force=force, progress=portion(progress, PLANNING, 1))


def export_triangles(objects: targets.Objects = None, *, cut: str = ExportOptions.cut) -> int:
    """Returns how many triangles an export of `objects`, or of the selection, will have."""
    with _snapshot(targets.rendering_objects(objects)) as snapshot:
        return ExportPlan(snapshot, ExportOptions.of(cut=cut), silent).triangles


def export_notes(objects: targets.Objects = None, *, cut: str = ExportOptions.cut) -> list[str]:
    """Returns a line for all that an export of `objects`, or of the selection, bakes, changes or leaves out.

    For a large export, the last tells how many triangles it will have, and how to have fewer.
    """
    options = ExportOptions.of(cut=cut)
    with _snapshot(targets.rendering_objects(objects)) as snapshot:
        try:
            return ExportPlan(snapshot, options, silent).notes()
        except SeamlessError as error:
            return [WarningNote(error)]


@contextmanager
def exportable(objects: targets.Objects) -> Iterator[Snapshot]:
    """Takes the snapshot for an export, which needs the artist's scene. It must hold something of ours."""
    found = targets.rendering_objects(objects)
    with _snapshot(found) as snapshot:
        owners = {each.owner for each in snapshot.placed}
        bare = [obj.name for obj in found if targets.key_of(obj) not in owners]
        if bare and not (objects is None and owners):
            raise SeamlessError(f"{bare[0]} has no faces that render")
        materials = {each for placed in snapshot.placed for each in placed.model.data.materials if each}
        if not any(group_node(each) or is_plain(each) or must_bake(each) for each in materials):
            which = f"{found[0].name} has no" if len(found) == 1 else "none of the objects has a"
            raise SeamlessError(
                f"{which} material from a tile set or a solid: apply one first, or use File > Export"
            )
        yield snapshot


class Exported(NamedTuple):
    triangles: int
    notes: list[str]
    copies: list[Object]
    owners: list[targets.ObjectKey]

    def originals(self) -> list[Object | None]:
        """Returns the object that each copy was made of, or None where that is gone."""
        return list(map(targets.with_key, self.owners))


def export_snapshot(
    snapshot: Snapshot, options: ExportOptions, file: tuple[Path, bool] | None, ask: bool, progress: Progress
) -> Exported | str:
    """Writes the file, or with None makes copies. To `ask` returns a large export's warning instead."""
    plan, rest = ExportPlan(snapshot, options, portion(progress, 0, PLANNING)), portion(progress, PLANNING, 1)
    if ask and (warning := plan.size_warning()):
        return str(warning)
    if file:
        write_export(plan, file[0], force=file[1], progress=rest)
    with all_or_nothing():
        return Exported(plan.triangles, plan.notes(), [] if file else plan.copies(rest), plan.owners)


def write_export(plan: ExportPlan, path: Path, *, force: bool, progress: Progress) -> None:
    """Writes a planned export to a path that `scene_output` has checked."""
    with all_or_nothing():
        copies = plan.copies(portion(progress, 0, 0.7))
        progress(0.7, f"Writing {plan.triangles:,} triangles to {path.name}")
        exporters.write(copies, path, force=force)
        remove_with_dependents(copies)


@contextmanager
def _snapshot(objects: list[Object]) -> Iterator[Snapshot]:
    with slots.object_mode(objects), snapshot_of(objects) as snapshot:
        yield snapshot
