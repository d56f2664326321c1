"""Values on their way between two Blenders: a pickle, and a .blend for the data-blocks among them."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import bpy
from bpy.types import ID, Image, Object

_PACKAGE = __name__.partition(".seamless_addon.")[0]
_HOLDER = ".Seamless parcel"
"""A text whose custom properties point to the data-blocks, which keeps them whatever they are called."""
_SENT_AS = "seamless_sent_as"

Keys = dict[int, str]
"""By `session_uid`, the data-blocks that both Blenders have, and what both call them."""


def keys() -> Keys:
    return {block.session_uid: f"{block.id_type} {block.name_full}" for block in _all_blocks()}


def blocks_with(uids: set[int]) -> list[ID]:
    """Returns those data-blocks that are still in the file, by their `session_uid`."""
    return [block for block in _all_blocks() if block.session_uid in uids]


def write(value: object, file: Path, shared: Keys) -> None:
    """Writes a value. `shared` data-blocks are marked and go by name, so only the child may have any."""
    blocks: list[ID] = []

    class Packer(pickle.Pickler):
        def persistent_id(self, each: object) -> int | str | None:
            if not isinstance(each, ID):
                return None
            if each.session_uid in shared:
                return shared[each.session_uid]
            blocks.append(each)
            return len(blocks) - 1

    with file.open("wb") as stream:
        pickle.dump(_PACKAGE, stream)
        Packer(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    if not blocks:
        return
    for block in blocks:  # Blender 4.2 brings all that an object uses but its parent.
        if isinstance(block, Object) and block.parent and block.parent not in blocks:
            blocks.append(block.parent)
    for block in _all_blocks() if shared else ():
        if block.session_uid in shared and not block.library:
            block[_SENT_AS] = shared[block.session_uid]
    holder = bpy.data.texts.new(_HOLDER)
    try:
        for number, block in enumerate(blocks):
            holder[str(number)] = block
        remap: Any = "NONE" if shared else "ABSOLUTE"
        bpy.data.libraries.write(
            str(_blend(file)), {holder}, path_remap=remap, fake_user=True, compress=False
        )
    finally:
        bpy.data.texts.remove(holder)


def read_as_file(file: Path) -> Any:
    """Reads a value in the child, whose file then holds only its data-blocks, by their old names."""
    if not _blend(file).exists():
        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
        return _unpickled(file, [].__getitem__)
    bpy.ops.wm.open_mainfile(filepath=str(_blend(file)), load_ui=False)
    holder = bpy.data.texts[_HOLDER]
    holder.name = ".Request"
    return _unpickled(file, lambda number: holder[str(number)])


def read_into_file(file: Path, shared: Keys) -> tuple[Any, list[ID]]:
    """Returns the value and its new data-blocks. A shared one that is gone by now becomes None."""
    before = {block.session_uid: block for block in _all_blocks()}
    ours = {key: before.get(uid) for uid, key in shared.items()}
    if not _blend(file).exists():
        return _unpickled(file, ours.get), []
    libraries: Any = bpy.data.libraries
    with libraries.load(str(_blend(file))) as (_, wanted):
        wanted.texts = [_HOLDER]
    holder: Any = wanted.texts[0]
    new: list[ID] = []
    spare: list[ID] = []
    for block in [each for each in _all_blocks() if each.session_uid not in before and each != holder]:
        if isinstance(block, bpy.types.Library):
            spare += [block] * (Path(block.filepath).name == _blend(file).name)
        elif original := ours.get(block.pop(_SENT_AS, "")):
            block.user_remap(original)
            spare.append(block)
        else:
            new.append(block)
    bpy.data.batch_remove(spare)
    new = list(map(_unmarked, new))
    sent = [holder[str(number)] for number in range(len(holder.keys()))]
    bpy.data.texts.remove(holder)
    _point_home(block for block in new if isinstance(block, Image))
    return _unpickled(file, lambda key: sent[key] if isinstance(key, int) else ours.get(key)), new


def _unmarked(block: ID) -> ID:
    """Swaps an appended block for its copy, which names no source file for a farm to look for."""
    if not block.library_weak_reference:
        return block
    copy, name = block.copy(), block.name
    block.user_remap(copy)
    bpy.data.batch_remove([block])
    copy.name = name
    return copy


def _point_home(images: Iterable[Image]) -> None:
    """Points packed images at //textures. Appending had led them into the job's folder."""
    for image in images:
        if image.packed_file:
            path = f"//textures/{bpy.path.basename(image.filepath)}"
            image.filepath_raw = image.packed_files[0].filepath = path


def _unpickled(file: Path, block: Callable[[Any], Any]) -> Any:
    class Unpacker(pickle.Unpickler):
        def persistent_load(self, key: Any) -> Any:
            return block(key)

        def find_class(self, module: str, name: str) -> Any:
            """Translates the add-on's package name, which differs between the two Blenders."""
            ours = module.startswith(f"{package}.")
            return super().find_class(_PACKAGE + module.removeprefix(package) if ours else module, name)

    with file.open("rb") as stream:
        package = pickle.load(stream)
        return Unpacker(stream).load()


def _blend(file: Path) -> Path:
    return file.with_suffix(".blend")


def _all_blocks() -> Iterator[ID]:
    for kind in bpy.data.bl_rna.properties:
        if kind.type == "COLLECTION" and kind.identifier != "all_ids":
            yield from getattr(bpy.data, kind.identifier)
