"""The images that a node tree reads: each packed once, or linked from a file."""

from __future__ import annotations

import hashlib
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Image, NodeTree

from ...core.files import outputs


def trees_of(tree: NodeTree | None) -> list[Any]:
    """Returns a node tree, which may be None, and each group within it."""
    found = [tree] if tree else []
    for each in found:
        groups = (getattr(node, "node_tree", None) for node in each.nodes)
        found += [group for group in dict.fromkeys(groups) if group and group not in found]
    return found


def images_of(tree: NodeTree | None) -> list[Image]:
    return list(dict.fromkeys(node.image for node in _textures(tree)))


def stored_bytes(image: Image) -> int:
    """Returns the size of an image's file, packed or not, or 0 if it has none."""
    if image.packed_file:
        return int(image.packed_file.size)
    with suppress(OSError):
        return file_of(image).stat().st_size
    return 0


def share_images(tree: NodeTree | None) -> None:
    """Replaces each image of a new tree by an equal one that the .blend already has, if any."""
    own = images_of(tree)
    others = [each for each in bpy.data.images if each not in own and not (each.library or each.is_dirty)]
    for image in own:
        if twin := next((other for other in others if _alike(image, other)), None):
            for node in _textures(tree):
                if node.image == image:
                    node.image = twin
            if not image.users:
                bpy.data.images.remove(image)


def link_images(tree: NodeTree | None, folder: Path) -> None:
    """Moves its packed images to files. Each is named by its content, so that none is ever written over."""
    for image in images_of(tree):
        if image.packed_file and not (image.is_dirty or image.library):
            data, name = image.packed_file.data, Path(bpy.path.basename(image.filepath) or "image.png")
            digest = digest_of(data)
            stem = name.stem.removesuffix(f"_{digest}")
            file = folder / f"{stem}_{digest}{name.suffix}"
            if file.exists() and file.read_bytes() != data:  # It has been retouched.
                file = next(
                    each for n in range(2, 9999) if not (each := folder / f"{n}_{file.name}").exists()
                )
            if not outputs.location(file).exists():
                with outputs.new_file(file, force=False) as part:
                    part.write_bytes(data)
            image.filepath_raw = str(file)
            image.unpack(method="REMOVE")
            image.filepath_raw = _relative(file)


def digest_of(data: bytes) -> str:
    """Returns what the name of a linked image with these bytes ends in."""
    return hashlib.sha256(data).hexdigest()[:10]


def make_relative(tree: NodeTree | None) -> None:
    """Makes the paths of a tree's linked images relative, if the .blend has been saved."""
    for image in images_of(tree):
        if not (image.packed_file or image.library):
            image.filepath_raw = _relative(file_of(image))


def _relative(file: Path) -> str:
    with suppress(ValueError):  # No relative path leads to another drive.
        if bpy.data.filepath:
            return bpy.path.relpath(str(file))
    return str(file)


def _textures(tree: NodeTree | None) -> list[Any]:
    return [node for each in trees_of(tree) for node in each.nodes if getattr(node, "image", None)]


def file_of(image: Image) -> Path:
    """Returns the absolute path that an image names."""
    return Path(os.path.normpath(bpy.path.abspath(image.filepath, library=image.library)))


def _alike(new: Image, old: Image) -> bool:
    def reading(image: Image) -> tuple[object, ...]:
        return image.source, image.colorspace_settings.name, image.alpha_mode, image.use_half_precision

    if not (new.packed_file and old.packed_file and new.packed_file.size == old.packed_file.size):
        return False
    return reading(new) == reading(old) and new.packed_file.data == old.packed_file.data
