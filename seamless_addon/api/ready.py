"""The ready materials, on objects and as a library of assets."""

from __future__ import annotations

import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Material

from ...core.files import outputs
from ...core.progress import Progress, silent
from ...core.ready import READY, ready_named
from ...core.solid.catalogue import SOLIDS
from ..io import images
from ..io.rollback import all_or_nothing, remove_with_dependents
from ..io.thumbnails import thumbnail
from ..mesh import targets
from ..nodes.solids.material import build_solid
from .assets import mark_with
from .materials import apply, material
from .paths import PathLike, resolved
from .patterns import pattern
from .solids import solid

LIBRARY_FILE = "ready_materials.blend"
_CATALOGS = {False: "Seamless/Surfaces", True: "Seamless/Solids"}
"""The asset catalogs, by whether the material is a solid."""


def ready_material(
    name: str, objects: targets.Objects = None, *, progress: Progress = silent, **options: Any
) -> Material:
    """Gives `objects`, or the selection, one of the materials in `core.ready.READY`, at its true size.

    `options` are those of `apply` or, for a solid, of `solid`.

    >>> api.ready_material("pebbles", "Floor", seed=3)
    """
    entry, found = ready_named(name), targets.mesh_objects(objects)
    if entry.kind in SOLIDS:
        given = {"preset": entry.preset, "name": entry.label, **entry.options, **options}
        return solid(entry.kind, found, progress=progress, **given)
    tileset = pattern(entry.kind, preset=entry.preset, progress=progress, **entry.options)
    size = {} if "scale" in options else {"cell_size": entry.cell_size}
    return apply(tileset, found, **{"name": entry.label, "mapping": "auto", **size, **options})


def write_ready_library(
    output: PathLike, *, names: Iterable[str] = READY, force: bool = False, progress: Progress = silent
) -> Path:
    """Writes the ready materials, or those `names`, to a folder that Blender takes as an asset library.

    They have thumbnails and catalogs, and show on any mesh that they are dropped on. Returns the .blend.
    """
    folder, entries = resolved(output, "output"), {name: ready_named(name) for name in names}
    outputs.check(folder, force=force, folder=True)
    with all_or_nothing():
        made = []
        for number, (name, entry) in enumerate(entries.items()):
            progress(number / len(entries), f"Making {entry.label}")
            made.append(asset := unplaced(name))
            mark_with(asset, images.read(thumbnail(name)), entry.summary, [entry.kind])
            asset.asset_data.catalog_id = _catalog_id(_CATALOGS[entry.kind in SOLIDS])
        with outputs.new_folder(folder, force=force) as part:
            bpy.data.libraries.write(str(part / LIBRARY_FILE), set(made), fake_user=True, compress=True)
            lines = [
                f"{_catalog_id(path)}:{path}:{path.replace('/', '-')}\n"
                for path in ("Seamless", *_CATALOGS.values())
            ]
            (part / "blender_assets.cats.txt").write_text("".join(["VERSION 1\n", *lines]), "utf-8")
        remove_with_dependents(made)
    return folder / LIBRARY_FILE


def unplaced(name: str) -> Material:
    """Returns a ready material that needs nothing of the mesh that gets it."""
    entry = ready_named(name)
    if formula := SOLIDS.get(entry.kind):
        return build_solid(formula, formula.chosen(entry.preset, **entry.options), entry.label, "mesh")
    tileset = pattern(entry.kind, preset=entry.preset, **entry.options)
    return material(tileset, name=entry.label, mapping="object", cell_size=entry.cell_size)


def _catalog_id(path: str) -> str:
    return str(uuid.uuid5(uuid.NAMESPACE_OID, path))
