"""How a child Blender does the work of a `Job`."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import bpy
from bpy.types import ID, Image, Object

from ....core.files import outputs
from ....core.pixels import Array
from ....core.progress import Progress
from ... import api
from ...api.datablocks import images_of, pixels_of, set_pixels
from ..shared.failures import explained
from ..shared.work import Work
from .lifetime import Abandoned, parent_watched

REQUEST, RESULT, EVENTS = "request.pickle", "result.pickle", "events"
KEEP = b"k"
"""What the parent writes to the child's standard input to have the outputs put in their places."""


class Request(NamedTuple):
    """The work, and what it needs of the artist's Blender that no .blend holds."""

    work: Work
    frame: int
    units: tuple[str, float]
    select_mode: tuple[bool, ...]
    editing: list[Object]
    painted: list[tuple[Image, Array]]
    """Images with changes that are not saved, and their pixels."""

    @classmethod
    def of(cls, work: Work) -> Request:
        blocks, scene = list(_blocks_in(work.arguments)), bpy.context.scene
        editing = [each for each in blocks if each.id_type == "OBJECT" and each.mode == "EDIT"]
        for obj in editing:
            obj.update_from_editmode()
        images = dict.fromkeys(image for block in blocks for image in _images_in(block))
        painted = [(image, pixels_of(image)) for image in images if image.is_dirty]
        units = scene.unit_settings.system, scene.unit_settings.scale_length
        return cls(
            work,
            scene.frame_current,
            units,
            scene.tool_settings.mesh_select_mode[:],
            editing,
            painted,
        )

    def set_scene(self) -> None:
        scene: Any = bpy.context.scene
        scene.unit_settings.system, scene.unit_settings.scale_length = self.units
        scene.tool_settings.mesh_select_mode = self.select_mode
        for obj in dict.fromkeys(
            each for each in _blocks_in(self.work.arguments) if each.id_type == "OBJECT"
        ):
            if obj.name not in scene.collection.objects:
                scene.collection.objects.link(obj)
        for image, pixels in self.painted:
            if tuple(image.size) != pixels.shape[1::-1]:
                image.scale(*pixels.shape[1::-1])
            set_pixels(image, pixels)
        scene.frame_set(self.frame)


def _blocks_in(value: object) -> Iterator[Any]:
    if isinstance(value, ID):
        yield value
    elif isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _blocks_in(each)


def _images_in(block: ID) -> list[Image]:
    if isinstance(block, Image):
        return [block]
    owners: list[ID | None] = (
        [slot.material for slot in block.material_slots] if isinstance(block, Object) else [block]
    )
    return [image for owner in owners for image in images_of(getattr(owner, "node_tree", None))]


def _outcome(request: Request, progress: Progress) -> tuple[object, list[api.changes.Changes]]:
    """Does the work, and returns its result and what it changed."""
    request.set_scene()
    before = {obj: api.changes.state_of(obj) for obj in request.work.changed}
    for obj in request.editing:
        obj.select_set(True)
        bpy.context.view_layer.objects.active = obj
    if request.editing:
        bpy.ops.object.mode_set(mode="EDIT")
    result = request.work.perform(progress)
    if request.editing:
        bpy.ops.object.mode_set(mode="OBJECT")
    return result, [api.changes.since(state, obj) for obj, state in before.items()]


def main(folder: Path) -> None:
    """Does the work that `folder` asks for, and writes a line of JSON there for each thing that happens.

    Its outputs stay hidden until the parent answers with `KEEP`, so work that is stopped changes no file.
    """
    from . import parcel

    def tell(**event: object) -> None:
        print(json.dumps(event), file=events)

    def announce(target: Path) -> None:
        tell(output=str(target), missing=[str(each) for each in target.parents if not os.path.lexists(each)])

    def progress(fraction: float, activity: str) -> None:
        tell(fraction=float(fraction), activity=activity)

    with (folder / EVENTS).open("a", encoding="ascii", buffering=1) as events:
        try:
            with outputs.held_back(announce) as hidden:
                with parent_watched():
                    request = parcel.read_as_file(folder / REQUEST)
                    shared = parcel.keys()
                    parcel.write((*_outcome(request, progress), hidden), folder / RESULT, shared)
                tell(done=True)
                if os.read(0, 1) != KEEP:
                    raise Abandoned
            tell(kept=True)
        except Abandoned:
            shutil.rmtree(folder, ignore_errors=True)
        except Exception as error:
            tell(error=explained(error))
