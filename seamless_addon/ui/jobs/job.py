"""Long work in a child Blender, which leaves this one responsive and can be ended at any moment."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import bpy

from ....core.errors import SeamlessError
from .worker import EVENTS, Work

_ROOT = Path(__file__).parents[3] / "__init__.py"
_START = """
import importlib, importlib.util, pathlib, sys
spec = importlib.util.spec_from_file_location("seamless_textures", sys.argv[-2])
sys.modules[spec.name] = importlib.util.module_from_spec(spec)
importlib.import_module("seamless_textures.seamless_addon.ui.jobs.worker").main(pathlib.Path(sys.argv[-1]))
"""
"""The child has factory settings, so that no other add-on slows it, and loads this one from its folder."""


class Job:
    """Starts at once. Call `finished` until it is true, and `close` in any case."""

    def __init__(self, work: Work) -> None:
        self.work = work
        self.fraction, self.activity = 0.0, "Starting"
        self.notes: list[str] | None = None
        with ExitStack() as steps:
            folder = Path(tempfile.mkdtemp(prefix="seamless-job-"))
            steps.callback(shutil.rmtree, folder, ignore_errors=True)
            work.write(folder)
            (folder / EVENTS).touch()
            self._events = steps.enter_context((folder / EVENTS).open(encoding="ascii"))
            self._unread = ""
            steps.callback(
                _clear_up, work.output, [each for each in work.output.parents if not each.exists()]
            )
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
            self.notes = event.get("notes")
            self.fraction, self.activity = event.get("fraction", 1.0), event.get("activity", "Finishing")
        if self.notes is None and code is not None:
            raise SeamlessError(
                f"The work ended early (code {code}). If memory ran out, ask for smaller or fewer tiles"
            )
        return self.notes is not None

    def close(self) -> None:
        """Ends the child, and removes whatever it had not finished."""
        self._steps.close()


def _interpreter() -> list[Any]:
    if not bpy.app.binary_path:
        return [sys.executable, "-P", "-c", _START]
    flags = ["--background", "--factory-startup", "--python-exit-code", "1"]
    return [bpy.app.binary_path, *flags, "--python-expr", _START, "--"]


def _clear_up(output: Path, new_parents: list[Path]) -> None:
    from ....core.files.outputs import recover

    recover(output)
    for folder in new_parents:
        with suppress(OSError):
            folder.rmdir()
