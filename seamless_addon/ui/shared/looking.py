"""What a look at the source finds beside its preview: a slant, and the megabytes that its tiles will take."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from typing import Any, NamedTuple

import bpy

from ....core.errors import SeamlessError
from ....core.generators.pieces.options import PiecesOptions
from ....core.options import parse_size, width_and_height
from ....core.progress import Progress
from ....core.set_options import SetOptions
from ....core.source.photo.slant import SlantNote

_LARGEST_TILE = 4096


class Findings(NamedTuple):
    slanted: bool = False
    pixel_bytes: float = 0
    """What a pixel of all the maps takes in the .blend."""
    size: tuple[int, int] = (0, 0)
    variants: int = 0
    """About the tiles' size and number, where those are automatic."""
    roles: Sequence[Any] = ()
    """What was made of each file, as `api.source_roles` says."""
    pieces: bool = False
    """Whether whole pieces are laid."""


_found = [Findings()]


def look(inputs: Any, progress: Progress, **options: Any) -> tuple[Any, Findings, Any]:
    """`api.preview`, the findings, and what the next preview can start from, if anything."""
    from ....core.files import exr, png
    from ....core.generators.pieces_preview import Outlined
    from ...api import previews

    preview, known = previews.look(inputs, progress=progress, **options)
    (width, height), samples = known.size, list(known.sample.values())
    stored = sum(len((exr if each.dtype.kind == "f" else png).encode(each)) for each in samples)
    if pieces := isinstance(preview, Outlined):
        size, count = (width, height), PiecesOptions().sized_for((width, height)).variants or 1
    else:
        size, count = (min(_LARGEST_TILE, 2 ** int(math.log2(min(width, height)))),) * 2, SetOptions.variants
    pixel_bytes = stored / math.prod(samples[0].shape[:2])
    findings = Findings(_slanted(known.notes), pixel_bytes, size, count, known.source.roles, pieces)
    return preview, findings, known if known.stamp else None


def keep(findings: Findings) -> None:
    _found[0] = findings


def take_notes(notes: Iterable[str]) -> None:
    """Of a set that was generated, maybe with no look before."""
    keep(_found[0]._replace(slanted=_slanted(notes)))


def roles() -> Sequence[Any]:
    return _found[0].roles


def has_pieces() -> bool:
    return _found[0].pieces


def is_slanted() -> bool:
    return _found[0].slanted


def cost(settings: Any) -> float:
    """The bytes of the material's images with these settings, or 0 if they are not known."""
    with suppress(SeamlessError):
        found = _found[0]
        size = parse_size(settings.size) if settings.size.strip() else found.size
        sides = width_and_height(size)
        padding = max(min(min(sides) // 8, 256), min(min(sides) // 2, 32))
        pixels = math.prod(side + 2 * padding for side in sides) * (settings.variants or found.variants)
        return float(pixels * found.pixel_bytes)
    return 0


def _slanted(notes: Iterable[str]) -> bool:
    return any(isinstance(note, SlantNote) for note in notes)


@bpy.app.handlers.persistent
def forget(*_: Any) -> None:
    keep(Findings())


def watch(undo: ExitStack) -> None:
    bpy.app.handlers.load_pre.append(forget)
    undo.callback(bpy.app.handlers.load_pre.remove, forget)
    undo.callback(forget)
