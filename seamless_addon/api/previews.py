"""Quick pictures of a source's tiles, and of a finished set."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

from ...core.generators.preview import Preview, Sketch, preview_of
from ...core.generators.quilt.options import QuiltOptions
from ...core.progress import silent
from ...core.source.options import SourceOptions
from ...core.source.photo.options import PhotoOptions
from .paths import PathLike, resolved
from .reading import Inputs, blamed, given_as, read_surface
from .sets import SetLike, load

_last: dict[str, tuple[Any, Sketch]] = {}
"""The last source, small. Reading a 4K set takes far longer than a preview of it."""


def preview(
    inputs: Inputs, *, normals: str = "auto", mask: PathLike | None = None, **options: Any
) -> Preview:
    """Small pictures of what `tile` would make: the tiles, a patch of them laid out, and plain tiling."""
    reading, photo = SourceOptions.take(options, normals=normals), PhotoOptions.take(options)
    chosen = QuiltOptions.of(**options)
    key = _stamp(inputs, mask, (photo, reading))
    if key is None or key not in _last:
        source, surface, _ = read_surface(
            inputs, None, photo, mask, force=False, reading=reading, progress=silent
        )
        _last.clear()
        _last[key or ""] = source, Sketch.of(surface.maps, surface.usable)
    source, sketch = _last[key or ""]
    with blamed(source):
        return preview_of(sketch.tiles(chosen), next(iter(sketch.maps.values())))


def preview_set(tileset: SetLike, *, cells: int = 4, seed: int = 0) -> Preview:
    """The same pictures of a set that exists. Plain tiling repeats its first tile."""
    return preview_of(load(tileset), cells=cells, seed=seed)


def _stamp(inputs: Inputs, mask: PathLike | None, options: object) -> str | None:
    """Text that changes whenever the pixels may have, or None for images in Blender, which tell nothing."""
    given = given_as(inputs)
    parts = [*(given.values() if isinstance(given, dict) else given), *filter(None, [mask])]
    with suppress(OSError):
        if all(isinstance(part, str | Path) for part in parts):
            paths = [resolved(part, "source").resolve() for part in parts]
            files = [file for path in paths for file in (path, *(path.glob("*") if path.is_dir() else ()))]
            return repr(
                (given, options, [(file, file.stat().st_mtime_ns, file.stat().st_size) for file in files])
            )
    return None
