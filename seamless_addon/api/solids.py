"""Solid marble, wood, granite and terrazzo: as a material, and cut into images."""

from __future__ import annotations

from bpy.types import Material

from ...core.files import outputs
from ...core.pixels import Array
from ...core.progress import Progress, silent
from ...core.solid.arrays import sampler
from ...core.solid.catalogue import solid_named
from ...core.solid.options import SolidOptions
from ...core.solid.palette import PaletteOptions
from ...core.solid.slices import SliceOptions, slice_images
from ..io import storage
from ..io.rollback import all_or_nothing
from ..mesh import slots, targets
from ..mesh.block import BlockOptions, cut
from ..nodes.solids.material import build_solid
from ..nodes.solids.means import follow_inputs
from ..nodes.solids.parts import MEANS_KEY, follow_relief, stage_nodes
from .paths import PathLike, resolved
from .reading import read_option


def solid(
    kind: str,
    objects: targets.Objects = None,
    *,
    preset: str | None = None,
    name: str | None = None,
    progress: Progress = silent,
    **options: object,
) -> Material:
    """Carves `objects`, or the selection, from "marble", "wood", "granite" or "terrazzo". They need no UVs.

    `options` are those of the solid, which override the preset's, and those of `BlockOptions`. Lengths are
    in metres, whatever the scene's unit. Granite and terrazzo take `colors` and `shares`, or a `photo`.

    Returns the new material, called `name`. It takes each object's active slot. In Edit Mode, it gets a
    new slot and the selected faces. The methods are those of `core.sample_solid`.

        api.solid("terrazzo", "Floor", colors=["#ffffff", "#a05030"], shares=[70, 30], grain_size=0.02)
    """
    formula = solid_named(kind)
    block = BlockOptions.take(options)
    chosen = _with_photo(formula.chosen(preset, **options))
    found = targets.mesh_objects(objects)
    progress(0, f"Making {kind}")
    with slots.object_mode(found) as editing, all_or_nothing():
        made = build_solid(formula, chosen, name or f"{preset or ''} {kind}".strip().title(), block.anchor)
        cut(found, block, chosen.scale, chosen.live("grain") if hasattr(chosen, "grain") else (0, 0, 1))
        for obj in found:
            slots.assign(obj, made, selected_faces=editing)
    return made


def solid_slices(
    kind: str,
    output: PathLike | None = None,
    *,
    preset: str | None = None,
    force: bool = False,
    progress: Progress = silent,
    **options: object,
) -> dict[str, Array]:
    """Cuts a plane or a stack of planes through a solid, and writes the maps to `output`, if given.

    `options` are those of the solid and those of `SliceOptions`. `force` replaces an earlier output.

    Returns `color` (height, width, 3) in 8-bit sRGB, `roughness` and `height` (height, width, 1) in 16 bits.
    In a stack the names are numbered: `color_0000` and so on.

        api.solid_slices("granite", "slab", preset="pink", size=2048, span=0.6)
    """
    formula = solid_named(kind)
    planes = SliceOptions.take(options)
    chosen = formula.chosen(preset, **options)
    folder = None if output is None else resolved(output, "output")
    if folder:
        photos = (
            [resolved(chosen.photo, "photo")] if isinstance(chosen, PaletteOptions) and chosen.photo else []
        )
        outputs.check(folder, force=force, folder=True, sources=photos)
    images = slice_images(sampler(formula, _with_photo(chosen)), planes, progress)
    if folder:
        storage.save_images(images, folder, force=force, colors=[key for key in images if "color" in key])
    return images


def _with_photo(options: SolidOptions) -> SolidOptions:
    if (
        isinstance(options, PaletteOptions)
        and (image := read_option("photo", options.photo, color=True)[1]) is not None
    ):
        return options.from_photo(image)
    return options


def follow_edits(material: Material) -> None:
    """Keeps the mean colour and the relief of a solid in line with its inputs. Other materials are left."""
    if any(MEANS_KEY in node.node_tree for node in stage_nodes(material.node_tree)):
        follow_inputs(material)
        follow_relief(material)
