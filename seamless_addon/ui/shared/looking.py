"""What a look at the source finds beside its preview: what was chosen, and the megabytes it will take."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING, Any, NamedTuple

import bpy

from ....core.errors import SeamlessError
from ....core.options import parse_size, width_and_height
from ....core.progress import Progress
from ....core.source.photo.slant import SlantNote, StraightenedNote

if TYPE_CHECKING:
    from ...api.previews import Previewed
    from ...api.reading import Inputs


class Findings(NamedTuple):
    notes: Sequence[str] = ()
    """What was done to the photo, what was chosen, and any warning."""
    pixel_bytes: float = 0
    """What a pixel of all the maps takes in the .blend."""
    size: tuple[int, int] = (0, 0)
    variants: int = 0
    """About the tiles' size and number, where those are automatic."""
    roles: Sequence[Any] = ()
    """What was made of each file, as `api.source_roles` says."""
    pieces: bool = False
    """Whether whole pieces are laid."""
    strays: bool = False
    """Whether stray objects were left out."""


_found = [Findings()]


def look(inputs: Inputs, progress: Progress, **options: Any) -> tuple[Previewed, Findings]:
    """`api.preview` with its runners-up, and what the panel tells of it."""
    from ....core.files import exr, png
    from ...api import previews

    seen = previews.look(inputs, runners_up=True, progress=progress, **options)
    known, samples = seen.known, list(seen.known.sample.values())
    stored = sum(len((exr if each.dtype.kind == "f" else png).encode(each)) for each in samples)
    pixel_bytes = stored / math.prod(samples[0].shape[:2])
    variants, pieces = seen.chosen.options.variants or 1, seen.chosen.name == "pieces"
    findings = Findings(
        seen.preview.notes,
        pixel_bytes,
        seen.chosen.size,
        variants,
        known.source.roles,
        pieces,
        known.strays is not None,
    )
    return seen, findings


def keep(findings: Findings) -> None:
    _found[0] = findings


def take_notes(notes: Iterable[str]) -> None:
    """Of a set that was generated, maybe with no look before."""
    keep(_found[0]._replace(notes=[note for note in notes if isinstance(note, SlantNote | StraightenedNote)]))


def roles() -> Sequence[Any]:
    return _found[0].roles


def has_pieces() -> bool:
    return _found[0].pieces


def is_slanted() -> bool:
    return any(isinstance(note, SlantNote | StraightenedNote) for note in notes())


def has_strays() -> bool:
    return _found[0].strays


def notes() -> Sequence[str]:
    return _found[0].notes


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


@bpy.app.handlers.persistent
def forget(*_: object) -> None:
    keep(Findings())


def watch(undo: ExitStack) -> None:
    bpy.app.handlers.load_pre.append(forget)
    undo.callback(bpy.app.handlers.load_pre.remove, forget)
    undo.callback(forget)
