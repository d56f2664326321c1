"""Takes back data-blocks: those that failed work had made, and those that are no longer wanted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import bpy
from bpy.types import ID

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


def _blocks() -> set[ID]:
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


def remove_with_dependents(blocks: Iterable[ID]) -> None:
    """Removes data-blocks, and then whatever only they were using."""
    used = {block for block in _blocks() if block.users} - idle_groups(_blocks())
    doomed = list(blocks)
    while doomed:
        used -= set(doomed)
        bpy.data.batch_remove(doomed)
        doomed = [*{block for block in used if not block.users} | idle_groups(used)]


def idle_groups(blocks: Iterable[ID]) -> set[ID]:
    """Returns the unused node groups. Blender 4.2's own `users` goes on counting a removed node."""
    groups = [block for block in blocks if block.id_type == "NODETREE" and not block.use_fake_user]
    return (
        {group for group, users in bpy.data.user_map(subset=groups).items() if not users} if groups else set()
    )
