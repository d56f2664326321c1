"""Many sources in one go."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...core.errors import SeamlessError
from ...core.files import library, outputs
from ...core.generators.catalogue import AUTOMATIC, generator_options
from ...core.progress import Progress, portion, silent
from ...core.source.options import SourceOptions
from ...core.source.photo.options import PhotoOptions
from .paths import PathLike, resolved
from .reading import Inputs, given_as, read_option
from .sources import tile


@dataclass(frozen=True)
class Outcome:
    name: str
    folder: Path
    notes: tuple[str, ...] = ()
    error: str | None = None
    """Why the set was not made."""


def holds_many(inputs: Inputs, *, mask: PathLike | None = None) -> bool:
    """Tells whether the folders and zips among `inputs` hold several surfaces, and so need `tile_each`."""
    containers = list(filter(library.is_container, _paths(inputs)))
    without = None if mask is None else resolved(mask, "mask")
    return bool(containers) and len(library.surfaces(containers, without=without)) > 1


def tile_each(
    inputs: Inputs,
    output: PathLike,
    *,
    method: str = AUTOMATIC,
    force: bool = False,
    normals: str = "auto",
    resolution: str | None = None,
    mask: PathLike | None = None,
    progress: Progress = silent,
    report: Callable[[Outcome], None] | None = None,
    **options: Any,
) -> list[Outcome]:
    """Makes a tile set in `output`/<name> from each set, zip and lone photo in `inputs`, as `tile` would.

    A source that fails has an `error` in its outcome, and the others go on. `report` gets each outcome at
    once. What would fail them all, such as a wrong option, raises before any work.
    """
    rest = dict(options)
    PhotoOptions.take(rest)
    SourceOptions.take(rest, normals=normals, resolution=resolution)
    generator_options(method, rest)
    mask_file, _ = read_option("mask", mask)
    home = resolved(output, "output")
    outputs.check(home, force=True, folder=True)
    entries = library.surfaces(_paths(inputs), without=mask_file)
    options |= {"method": method, "force": force, "normals": normals, "resolution": resolution, "mask": mask}
    outcomes = []
    for done, entry in enumerate(entries):
        folder = home / entry.name
        step = portion(progress, done / len(entries), (done + 1) / len(entries))
        try:
            told = _titled(step, f"{done + 1}/{len(entries)} {entry.name}")
            notes = tile(entry.files, folder, progress=told, **options).origin["notes"]
            outcome = Outcome(entry.name, folder, tuple(notes))
        except SeamlessError as error:
            outcome = Outcome(entry.name, folder, error=str(error))
        except MemoryError:
            outcome = Outcome(entry.name, folder, error="there is not enough memory")
        outcomes.append(outcome)
        if report:
            report(outcome)
    return outcomes


def _paths(inputs: Inputs) -> list[Path]:
    given = given_as(inputs)
    if isinstance(given, dict) or not given:
        raise SeamlessError("many sets come from folders, zips or files: name at least one")
    return [resolved(path, "source") for path in given]


def _titled(progress: Progress, title: str) -> Progress:
    return lambda fraction, activity: progress(fraction, f"{title}: {activity}")
