"""An artist's image-based material made seamless, and as it was again."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from bpy.types import Material, NodeTree

from ...core.errors import SeamlessError, WarningNote
from ...core.generators.automatic import automatic_tiles, quilt_tiles
from ...core.generators.candidates import as_options_of
from ...core.generators.catalogue import AUTOMATIC, AutomaticOptions, method_for
from ...core.generators.quilt.options import QuiltOptions
from ...core.maps.normals import SURE_HANDEDNESS, flip_green, handedness
from ...core.pixels import Array, from_float, linear_to_srgb, resize, split_alpha
from ...core.progress import Progress, portion, silent
from ...core.symmetry import TURNS
from ...core.tileset import common_size
from ..io import image_blocks
from ..io.material_images import share_images
from ..io.rollback import all_or_nothing, idle_groups, remove_with_dependents
from ..nodes.conversion.search import Found, find_layers
from ..nodes.conversion.stand_in import Held, stand_in_group
from ..nodes.conversion.swap import stand_ins, swap_in, swap_out
from ..nodes.samplers import MOST_SAMPLERS, samplers
from .datablocks import editable

StandIns = list[tuple[NodeTree, dict[str, list[str]]]]
"""Groups of tiles, each with the names of the Image Texture nodes that its outputs replace."""

_SPARE_MAPS = ("ao", "specular", "metallic", "roughness", "emission", "alpha", "height", "color")
"""Where an image goes whose own map is taken. Quilting only copies the first six."""


def make_seamless(material: Material | str, *, progress: Progress = silent, **options: object) -> list[str]:
    """Replaces a material's Image Texture nodes by tiles at the same scale. All other nodes stay.

    `options` are those of `QuiltOptions`. As in `tile`, bricks, planks and stones are laid whole unless one
    is given that only quilting has. Returns notes: which image was taken for which map, and which not.
    """
    made, notes = stand_in_groups(material, progress=progress, **options)
    for group, nodes in made:
        swap_in(editable(material), group, nodes)
    return notes


def stand_in_groups(
    material: Material | str, *, progress: Progress = silent, **options: object
) -> tuple[StandIns, list[str]]:
    """Makes the groups for `make_seamless`, and returns them with notes. The material is not changed."""
    kind = AutomaticOptions if method_for(AUTOMATIC, options) == AUTOMATIC else QuiltOptions
    QuiltOptions.of(**options)
    chosen, found = kind.of(**options), editable(material)
    if stand_ins(found):
        raise SeamlessError(f'material "{found.name}" is seamless already: revert it first')
    layers, left = find_layers(found)
    made, notes = [], []
    try:
        with all_or_nothing():
            for number, layer in enumerate(layers):
                share = portion(progress, number / len(layers), (number + 1) / len(layers))
                group, held, said = _converted(layer, found.name, chosen, share)
                nodes = {key: [node.name for node in each.found.nodes] for key, each in held.items()}
                made.append((group, nodes))
                notes += said
    except SeamlessError as error:
        raise SeamlessError(f'material "{found.name}": {error}') from None
    if (count := sum(samplers(group) for group, _ in made)) > MOST_SAMPLERS:
        notes.append(
            WarningNote(
                f"the tiles take {count} samplers, where EEVEE leaves a Blended material {MOST_SAMPLERS} on "
                "some GPUs: if it turns pink, use the render method Dithered"
            )
        )
    return made, [*notes, *(WarningNote(f"left as it is: {line}") for line in left)]


def swap_in_later(material: Material | None, made: StandIns) -> None:
    """Takes the last step of `make_seamless`, unless the material has changed since `stand_in_groups`."""
    needed = {name for _, nodes in made for names in nodes.values() for name in names}
    if material is None or not needed <= set(material.node_tree.nodes.keys()):
        remove_with_dependents(group for group, _ in made)
        raise SeamlessError("The material's images were changed while the work was under way")
    for group, nodes in made:
        share_images(group)
        swap_in(material, group, nodes)


def revert_seamless(material: Material | str) -> None:
    """Links the material's own images again, and removes the tiles unless another material has them too."""
    found = editable(material)
    if not (nodes := stand_ins(found)):
        raise SeamlessError(f'material "{found.name}" was not made seamless, so there is nothing to revert')
    groups = {node.node_tree for node in nodes}
    for node in nodes:
        swap_out(found.node_tree, node)
    remove_with_dependents(idle_groups(groups - {None}))


def _converted(
    layer: list[Found], name: str, options: QuiltOptions, progress: Progress
) -> tuple[NodeTree, dict[str, Held], list[str]]:
    """Returns the group for images that share their coordinates, what its outputs stand for, and notes."""
    progress(0, "Reading the images")
    maps, notes = {}, []
    held: dict[str, Held] = {}
    for found, map_name in _map_names(layer).items():
        image, directx = _pixels(found, normal=map_name == "normal"), False
        if map_name == "normal":
            sign = handedness(image)
            directx = sign < 0 if abs(sign) >= SURE_HANDEDNESS else found.flipped
        maps[map_name] = flip_green(image) if directx else image
        key = found.role.title()
        held[f"{key} {len(held) + 1}" if key in held else key] = Held(found, map_name, directx)
        notes.append(f"{found.role}: {image_blocks.label(found.image)}{', DirectX' * directx}")
    # All span the same unit of their coordinates. The chief map gives the proportions.
    width, height = common_size(maps)
    maps = {key: resize(image, width, height) for key, image in maps.items()}
    if sum(found.role == "normal" for found in layer) > 1:
        options = _upright(options)
    if isinstance(options, AutomaticOptions):
        tileset = automatic_tiles(maps, options, progress=portion(progress, 0.1, 0.8))
    else:
        tileset = quilt_tiles(maps, options, progress=portion(progress, 0.1, 0.8))
    # A regular surface is stretched so that whole periods fit a given size. The coordinates undo that.
    across, down = tileset.origin["chosen"]["stretch"] if options.size else (1, 1)
    progress(0.8, "Packing the tiles")
    group = stand_in_group(tileset, held, name, (width * across, height * down), options.seed)
    return group, held, [*notes, *tileset.origin["notes"]]


def _map_names(layer: list[Found]) -> dict[Found, str]:
    """Assigns each image a map of the set. Any map but the normal map can hold any image."""
    owners: dict[str, Found] = {}
    for found in layer:
        if found.role in ("normal", *_SPARE_MAPS):
            owners.setdefault(found.role, found)
    names = {found: name for name, found in owners.items()}
    spare = [name for name in _SPARE_MAPS if name not in owners]
    if len(layer) > len(names) + len(spare):
        raise SeamlessError(
            f"{len(layer)} images share one mapping, but a set holds {len(names) + len(spare)}"
        )
    return {found: names.get(found) or spare.pop(0) for found in layer}


def _upright(options: QuiltOptions) -> QuiltOptions:
    if isinstance(options, AutomaticOptions):
        options = as_options_of(QuiltOptions, options)
    if options.symmetry == "auto":
        return replace(options, symmetry="translate")
    if len(TURNS[options.symmetry]) > 1:
        raise SeamlessError("only one normal map can be turned: use the symmetry translate")
    return options


def _pixels(found: Found, *, normal: bool) -> Array:
    """Returns all that the Image Texture gives, in as few channels and bytes as will hold it."""
    color = not (normal or found.image.colorspace_settings.is_data)
    image = image_blocks.read(found.image, color=color)
    colours, alpha = split_alpha(image)
    if normal and colours.shape[2] < 3:
        raise SeamlessError(
            f"{image_blocks.label(found.image)} is grey, so it is no normal map: use a Bump node"
        )
    if not normal and (colours == colours[..., :1]).all():
        colours = colours[..., :1]
    deep = image.dtype.kind == "f" and image.min() >= 0 and image.max() <= 1 + 1e-4
    if deep and color:
        colours = linear_to_srgb(colours)
    image = np.ascontiguousarray(colours if alpha is None else np.dstack([colours, alpha]))
    return from_float(image, np.uint16) if deep else image
