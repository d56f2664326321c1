"""A piece of long work, which this Blender or a child can do."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from bpy.types import Object

from ....core.progress import Progress
from ... import api


class Work(NamedTuple):
    """A module's function that takes `progress`. Its arguments and its result may hold data-blocks."""

    function: Callable[..., Any]
    arguments: dict[str, Any]
    output: Path | None = None
    """The file or the folder that it writes."""
    changed: tuple[Object, ...] = ()
    """The mesh objects that it changes. It may change no other data-block, but may make new ones."""
    quick: bool = False
    """Whether it is done before a child could start, and so is done here."""

    def perform(self, progress: Progress) -> Any:
        return self.function(progress=progress, **self.arguments)


def saving(function: str, output: Path, arguments: dict[str, Any]) -> Work:
    """Returns work that calls a function of the api for the files that it writes, and gives its notes."""
    return Work(_notes_of, {"function": function, "output": output, **arguments}, output)


def _notes_of(function: str, **arguments: Any) -> list[str]:
    return list(getattr(getattr(api, function)(**arguments), "origin", {}).get("notes", ()))
