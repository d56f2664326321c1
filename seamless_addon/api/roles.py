"""Which file of a source is which map, and changing that."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

from ...core.errors import SeamlessError
from ...core.maps import choices
from ...core.source.options import SourceOptions
from ..io import sources
from ..io.source_files import SourceFiles
from ..io.sources import Role
from .reading import Inputs, parts_of


def source_roles(inputs: Inputs, *, pixels: bool = True, **options: object) -> list[Role]:
    """Returns what `tile` would make of each file: a row for each map, then for each file left out.

    `inputs` are as for `tile`, and `options` those of `SourceOptions`. A row has `file`, `role`, `channel`,
    `inverted`, `note` and `chosen`. Without `pixels`, only the names count and no image is opened. Where the
    files make no set, all are left out with the cause as their note.

        for row in api.source_roles("rock.zip", map={"height": "rock_bump.png"}):
            print(row.file, row.role or row.note)
    """
    return sources.roles(parts_of(inputs), SourceOptions.of(**options), pixels=pixels)


def with_role(map: str | None, row: Role, **changes: Any) -> str:
    """Returns the option `map` with the `role`, `channel` or `inverted` of one row changed.

    A `role` of None leaves the row out. The map that the row was is not filled from another file.
    """
    new = row._replace(**changes)
    if new.role != row.role and "normal" in (new.role, row.role):
        new = new._replace(channel=changes.get("channel"), inverted=changes.get("inverted", False))
    kept = [
        choice
        for choice in choices.parse(map or "")
        if (choice.role not in (row.role, new.role) if choice.role else choice.file != row.file)
    ]
    if row.role and row.role != new.role:
        kept.append(choices.MapChoice(row.role, None))
    if new.role:
        undecided = new.role == "normal" and "inverted" not in changes
        channel = None if new.role == "normal" else new.channel
        kept.append(choices.MapChoice(new.role, new.file, channel, None if undecided else new.inverted))
    elif not row.role:
        kept.append(choices.MapChoice(None, row.file))
    return SourceOptions(map=choices.to_text(kept)).map or ""


def source_name(inputs: Inputs) -> str:
    """Returns the surface's name as its files spell it, or else the name of the first file."""
    parts = parts_of(inputs)
    with suppress(SeamlessError):
        return SourceFiles(parts, SourceOptions()).match().name
    first = next(iter(parts.values() if isinstance(parts, dict) else parts))
    return Path(first.name).stem
