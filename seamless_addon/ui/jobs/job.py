"""Long work in a child Blender, which leaves this one responsive and can be ended at any moment."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import bpy

from ....core.errors import SeamlessError
from ...mesh import slots
from ..shared.work import Work
from . import parcel
from .worker import EVENTS, REQUEST, RESULT, Request

_ROOT = Path(__file__).parents[3] / "__init__.py"
_START = """
import importlib, importlib.util, pathlib, sys
spec = importlib.util.spec_from_file_location("seamless_textures", sys.argv[-2])
sys.modules[spec.name] = importlib.util.module_from_spec(spec)
importlib.import_module("seamless_textures.seamless_addon.ui.jobs.worker").main(pathlib.Path(sys.argv[-1]))
"""
"""The child has factory settings, so that no other add-on slows it, and loads this one from its folder."""


class Job:
    """Starts at once. Call `finished` until it is true, then `take_in`, and `close` in any case."""

    def __init__(self, work: Work) -> None:
        self.fraction, self.activity = 0.0, "Starting"
        self.result: Any = None
        self._done = self._taken = False
        with ExitStack() as steps:
            folder = self._folder = Path(tempfile.mkdtemp(prefix="seamless-job-"))
            steps.callback(shutil.rmtree, folder, ignore_errors=True)
            parcel.write(Request.of(work), folder / REQUEST, {})
            self._shared = parcel.keys()
            (folder / EVENTS).touch()
            self._events = steps.enter_context((folder / EVENTS).open(encoding="ascii"))
            self._unread = ""
            if output := work.output:
                new = [each for each in (output, *output.parents) if not os.path.lexists(each)]
                steps.callback(self._clear_up, output, new)
            self.process = subprocess.Popen(
                [*_interpreter(), str(_ROOT), str(folder)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                env=os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(folder)),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            steps.callback(self.process.wait)
            steps.callback(self.process.kill)
            self._steps = steps.pop_all()

    def finished(self) -> bool:
        """Catches up with the child, and raises what it failed of."""
        code = self.process.poll()
        *lines, self._unread = (self._unread + self._events.read()).split("\n")
        for event in map(json.loads, lines):
            if "error" in event:
                raise SeamlessError(event["error"])
            self._done = "done" in event
            self.fraction, self.activity = event.get("fraction", 1.0), event.get("activity", "Finishing")
        if not self._done and code is not None:
            raise SeamlessError(
                f"The work ended early (code {code}). If memory ran out, ask for smaller or fewer tiles"
            )
        return self._done

    def take_in(self) -> Iterator[None]:
        """Brings the result into this file, in short steps. If they are cut short, nothing of it stays."""
        (result, changes), new = parcel.read_into_file(self._folder / RESULT, self._shared)
        try:
            if not bpy.app.background:
                yield from _load_ahead([each for each in new if each.id_type == "IMAGE"])
            yield
            with slots.object_mode([each.obj for each in changes if each.obj]):
                for each in changes:
                    each.check()
                for each in changes:
                    each.make()
        except BaseException:
            with suppress(ReferenceError):  # They have gone with their file.
                bpy.data.batch_remove(new)
            raise
        self.result, self._taken = result, True

    def close(self) -> None:
        """Ends the child, and removes whatever it had not finished."""
        self._steps.close()

    def _clear_up(self, output: Path, new: list[Path]) -> None:
        from ....core.files.outputs import recover

        recover(output)
        if output in new and not self._taken:
            shutil.rmtree(output, ignore_errors=True)
        for folder in new:
            with suppress(OSError):
                folder.rmdir()


def _load_ahead(images: list[Any]) -> Iterator[None]:
    """Or the first redraw would decode them all at once. For an icon, Blender does that in a thread."""
    for image in images:
        image.asset_generate_preview()
    yield
    while bpy.app.is_job_running("RENDER_PREVIEW"):  # type: ignore[func-returns-value]
        yield
    for image in images:
        image.gl_load()
        yield


def _interpreter() -> list[Any]:
    if not bpy.app.binary_path:
        return [sys.executable, "-P", "-c", _START]
    flags = ["--background", "--factory-startup", "--python-exit-code", "1"]
    return [bpy.app.binary_path, *flags, "--python-expr", _START, "--"]
