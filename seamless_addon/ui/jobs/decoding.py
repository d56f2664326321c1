"""Decodes a result's images before they are shown, which the first redraw would otherwise do all at once.

Blender decodes an image in a thread of its own when it is asked for the image's icon.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Image

from ....core.files.system import real
from ... import api
from . import parcel

_PAUSE = 0.1


def decode(images: list[Image], hidden: dict[Path, Path]) -> Iterator[None]:
    """Takes short steps. A linked image is read from the `hidden` place of its file."""
    for image in images:
        # An icon that had to queue behind others would not count as running.
        while _is_running("RENDER_PREVIEW"):
            yield
        path = image.filepath_raw
        if place := hidden.get(real(api.datablocks.file_of(image))):
            image.filepath_raw = str(place)
        if not _is_running("RENDER"):
            image.asset_generate_preview()
        while _is_running("RENDER_PREVIEW"):
            yield
        image.gl_load()
        image.filepath_raw = path
        yield


def discard(uids: set[int]) -> None:
    """Removes data-blocks by their `session_uid`.

    Blender crashes if an image goes while its icon is being made, so images may stay a moment, hidden.
    """
    blocks = parcel.blocks_with(uids)
    waiting = [each for each in blocks if each.id_type == "IMAGE" and _is_running("RENDER_PREVIEW")]
    bpy.data.batch_remove([each for each in blocks if each not in waiting])
    for image in waiting:
        image.name = ".Discarded"
    if waiting:
        bpy.app.timers.register(partial(discard, uids), first_interval=_PAUSE)


def _is_running(job: Any) -> bool:
    return bool(bpy.app.is_job_running(job))  # type: ignore[func-returns-value]
