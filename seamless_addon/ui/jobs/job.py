"""Long work in a child Blender, which leaves this one responsive and can be ended at any moment."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Generator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Image

from ....core.errors import SeamlessError
from ....core.files.outputs import recover
from ....core.files.scratch import scratch_in, sweep
from ... import api
from ..shared.work import Work
from . import decoding, parcel
from .lifetime import child_tied
from .worker import EVENTS, KEEP, REQUEST, RESULT, Request

_ROOT = Path(__file__).parents[3] / "__init__.py"
_START = """
import importlib, importlib.util, pathlib, sys
spec = importlib.util.spec_from_file_location("seamless_textures", sys.argv[-2])
sys.modules[spec.name] = importlib.util.module_from_spec(spec)
importlib.import_module("seamless_textures.seamless_addon.ui.jobs.worker").main(pathlib.Path(sys.argv[-1]))
"""
"""The child has factory settings, so that no other add-on slows it, and loads this one from its folder."""


class Job:
    """A child Blender at work. Call `finished` until it is true, then `take_in`, and always `close`."""

    def __init__(self, work: Work) -> None:
        self.fraction, self.activity = 0.0, "Starting"
        self.result: Any = None
        self._done = self._kept = False
        self._error: str | None = None
        self._outputs: list[Path] = []
        self._made_folders: list[Path] = []
        temporary = Path(tempfile.gettempdir())
        sweep(temporary)  # A Blender that was killed has left its job's folder there.
        with ExitStack() as steps:
            folder = self._folder = steps.enter_context(scratch_in(temporary)).path("-job")
            folder.mkdir(mode=0o700)
            parcel.write(Request.of(work), folder / REQUEST, {})
            self._shared = parcel.keys()
            (folder / EVENTS).touch()
            self._events = steps.enter_context((folder / EVENTS).open(encoding="ascii"))
            self._unread = ""
            steps.callback(self._clear_up)
            process = subprocess.Popen(
                [*_interpreter(), str(_ROOT), str(folder)],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                env=os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(folder)),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            self.process = steps.enter_context(process)
            steps.callback(process.kill)
            steps.enter_context(child_tied(process.pid))
            self._steps = steps.pop_all()

    def finished(self) -> bool:
        """Catches up with the child, and raises what it failed of."""
        code = self.process.poll()
        self._read_events()
        if self._error is not None:
            raise SeamlessError(self._error)
        if code is not None and not self._kept:
            raise SeamlessError(
                f"The work ended early (code {code}). If memory ran out, ask for smaller or fewer tiles"
            )
        return self._done

    def take_in(self) -> Generator[None, None, None]:
        """Brings the result into this file, in short steps. Only the last changes the scene or any file.

        If they are cut short, nothing of the result stays, and they can be taken again. They must be cut
        short before an undo, which frees the data-blocks that they hold.
        """
        (result, changes, hidden), new = parcel.read_into_file(self._folder / RESULT, self._shared)
        uids = {block.session_uid for block in new}
        try:
            if not bpy.app.background:
                yield from decoding.decode([each for each in new if isinstance(each, Image)], hidden)
            yield
            if len(parcel.blocks_with(uids)) < len(uids):
                raise ReferenceError
            with api.changes.making(changes):
                self._keep_outputs()
        except BaseException as error:
            decoding.discard(uids)
            if isinstance(error, ReferenceError):
                raise SeamlessError("Data was removed from the file while the result was loading") from None
            raise
        self.result = result

    def close(self) -> None:
        """Ends the child, and removes whatever it wrote, unless the result has been taken in."""
        self._steps.close()

    def _read_events(self) -> None:
        *lines, self._unread = (self._unread + self._events.read()).split("\n")
        for event in map(json.loads, lines):
            if "fraction" in event:
                self.fraction, self.activity = event["fraction"], event["activity"]
            elif "output" in event:
                self._outputs.append(Path(event["output"]))
                self._made_folders[:0] = map(Path, event["missing"])
            elif "done" in event:
                self._done, self.fraction, self.activity = True, 1.0, "Loading the result"
            elif "kept" in event:
                self._kept = True
            else:
                self._error = event["error"]

    def _keep_outputs(self) -> None:
        """Waits while the child renames its hidden outputs."""
        assert self.process.stdin
        with suppress(OSError):  # If the child has died, `finished` says so.
            self.process.stdin.write(KEEP)
        while self.finished() and not self._kept:
            time.sleep(0.002)

    def _clear_up(self) -> None:
        """Removes the dead child's hidden work, and the folders made for that if nothing else is in them."""
        self._read_events()
        for output in self._outputs:
            recover(output)
        for folder in self._made_folders:
            with suppress(OSError):
                folder.rmdir()


def _interpreter() -> list[str]:
    if not bpy.app.binary_path:
        return [sys.executable, "-P", "-c", _START]
    flags = ["--background", "--factory-startup", "--python-exit-code", "1"]
    return [bpy.app.binary_path, *flags, "--python-expr", _START, "--"]
