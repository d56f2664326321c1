"""One call of the api, and how a child Blender makes it for a `jobs.Job`."""

from __future__ import annotations

import json
import os
import shutil
from pathlib import Path
from typing import Any, NamedTuple

import bpy
import numpy as np

from ....core.errors import SeamlessError
from ....core.progress import Progress
from ....core.tileset import COLOR_MAPS
from ..shared.failures import explained

REQUEST, EVENTS = "request.json", "events"
_IMAGE = "seamless_image"


class Work(NamedTuple):
    """A function of the api that writes the folder `output`."""

    function: str
    output: Path
    arguments: dict[str, Any]

    def perform(self, progress: Progress) -> list[str]:
        """Returns the notes of what was made."""
        from ... import api

        made = getattr(api, self.function)(output=self.output, progress=progress, **self.arguments)
        return list(getattr(made, "origin", {}).get("notes", ()))

    def write(self, folder: Path) -> None:
        """Images go as their pixels, since they may exist in this Blender alone."""
        from ...io import image_blocks

        def plain(value: Any, key: str = "") -> Any:
            if isinstance(value, bpy.types.Image):
                block: Any = value
                color = key in COLOR_MAPS if key else not block.colorspace_settings.is_data
                file = folder / f"{block.session_uid}{key}.npy"
                np.save(file, image_blocks.read(block, color=color))
                return {_IMAGE: block.name, "file": str(file), "color": color}
            if isinstance(value, dict):
                return {name: plain(each, name) for name, each in value.items()}
            return [plain(each) for each in value] if isinstance(value, list) else value

        arguments = {name: plain(each) for name, each in self.arguments.items()}
        request = [os.getpid(), self.function, self.output, arguments]
        (folder / REQUEST).write_text(json.dumps(request, default=os.fspath), "ascii")


def _revived(value: dict[str, Any]) -> Any:
    from ...io import images

    if _IMAGE not in value:
        return value
    known = bpy.data.images.get(value[_IMAGE])
    return known or images.pack(value[_IMAGE], np.load(value["file"]), color=value["color"])


def main(folder: Path) -> None:
    """Does the work that `folder` asks for, and writes a line of JSON there for each thing that happens."""
    started_by = None
    with (folder / EVENTS).open("a", encoding="ascii", buffering=1) as events:

        def orphaned() -> bool:
            return os.name == "posix" and started_by not in (None, os.getppid())

        def progress(fraction: float, activity: str) -> None:
            if orphaned():
                raise SeamlessError("Blender has ended")
            print(json.dumps({"fraction": float(fraction), "activity": activity}), file=events)

        try:
            request = json.loads((folder / REQUEST).read_text("ascii"), object_hook=_revived)
            started_by, function, output, arguments = request
            outcome: dict[str, Any] = {"notes": Work(function, Path(output), arguments).perform(progress)}
        except Exception as error:
            outcome = {"error": explained(error)}
        print(json.dumps(outcome), file=events)
    if orphaned():
        shutil.rmtree(folder, ignore_errors=True)
