"""Takes back the data-blocks that failed work had made."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy

_KINDS = (
    "objects",
    "meshes",
    "materials",
    "node_groups",
    "images",
    "cameras",
    "lights",
    "worlds",
    "collections",
)


def _blocks() -> set[Any]:
    return {block for kind in _KINDS for block in getattr(bpy.data, kind)}


@contextmanager
def all_or_nothing() -> Iterator[None]:
    """Removes the data-blocks made within, if anything is raised."""
    before = _blocks()
    try:
        yield
    except BaseException:
        bpy.data.batch_remove(list(_blocks() - before))
        raise
