"""Whether a material's images lie in the .blend, or in files beside it."""

from __future__ import annotations

from pathlib import Path

from bpy.types import Material

from ...core.errors import MissingFileError
from ...core.files.system import real
from ..io import material_images
from .datablocks import editable
from .paths import PathLike, resolved


def link_images(material: Material | str, folder: PathLike) -> None:
    """Moves a material's packed images to files in `folder`. The .blend is then small, but needs them.

    No file is written over. Paths are relative if the .blend has been saved.

    >>> api.link_images(api.apply("bricks"), "//textures")
    """
    material_images.link_images(editable(material).node_tree, resolved(folder, "folder").absolute())


def pack_images(material: Material | str) -> None:
    """Puts a material's linked images into the .blend again. Their files stay."""
    images = material_images.images_of(editable(material).node_tree)
    linked = [each for each in images if each.source == "FILE" and not (each.packed_file or each.library)]
    for image in linked:
        if not material_images.stored_bytes(image):
            raise MissingFileError(f"{image.filepath} does not exist")
    for image in linked:
        image.pack()


def packed_bytes(material: Material) -> int:
    """Returns how many bytes a material's images take in the .blend. Other materials may share them."""
    return sum(
        each.packed_file.size for each in material_images.images_of(material.node_tree) if each.packed_file
    )


def is_untouched(file: Path) -> bool:
    """Tells whether a file is as `link_images` wrote it: its name then ends in its digest."""
    return (
        file.is_file()
        and real(file) == file
        and file.stem.endswith(f"_{material_images.digest_of(file.read_bytes())}")
    )
