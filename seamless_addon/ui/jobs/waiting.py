"""Operators whose work is long. A click runs it as a job, with a progress bar; a script waits for it."""

from __future__ import annotations

from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import bpy

from ..shared import base, properties
from .worker import Work

if TYPE_CHECKING:
    from .job import Job

_TICK = 0.1
_LAST_STEP = "Loading the result"


@dataclass
class _Running:
    job: Job | None = None
    idname: str = ""
    loading: bool = False
    steps: ExitStack = field(default_factory=ExitStack)


_running = _Running()

# Blender's own progress bar, if the pointer rests on it, lingers in the place of the next picture or label.
PROGRESS = properties.props.IntProperty(
    name="Progress",
    description="How much of the work is done. Esc stops it",
    subtype="PERCENTAGE",
    min=0,
    max=100,
    get=lambda _: round(100 * _running.job.fraction) if _running.job else 0,
    set=lambda _, value: None,
    options=set(),
)


class Operator(base.Operator):
    """Subclasses define `plan` and `finish`. The artist may undo between them: hold no data-block."""

    # No redo panel: each nudge of a slider would write another folder.
    bl_options = {"UNDO"}  # noqa: RUF012

    def plan(self, context: Any) -> Work:
        raise NotImplementedError

    def finish(self, context: Any, work: Work) -> None:
        self.report({"INFO"}, f"Saved in {work.output}")

    def run(self, context: Any) -> None:
        work = self.plan(context)
        with base.cursor_progress(context) as progress:
            notes = work.perform(progress)
        self._conclude(context, work, notes)

    def invoke(self, context: Any, event: Any) -> set[Any]:
        return self.start(context)

    def start(self: Any, context: Any) -> set[Any]:
        from .job import Job

        if bpy.app.background:
            return self.execute(context)
        if _running.job:
            self.report({"WARNING"}, "Other work is under way: wait for it, or press Esc to stop it")
            return {"CANCELLED"}
        with self.reporting(), ExitStack() as steps:
            self._job = Job(self.plan(context))
            steps.callback(self._job.close)
            windows = context.window_manager
            steps.callback(windows.event_timer_remove, windows.event_timer_add(_TICK, window=context.window))
            steps.callback(_show, None)
            windows.modal_handler_add(self)
            _running.job, _running.idname = self._job, type(self).bl_idname
            _running.steps = steps.pop_all()
            return {"RUNNING_MODAL"}
        return {"CANCELLED"}

    def modal(self: Any, context: Any, event: Any) -> set[Any]:
        job, outcome = self._job, {"CANCELLED"}
        stopped = job is not _running.job or (event.type == "ESC" and event.value == "PRESS")
        if not stopped and event.type != "TIMER":
            return {"PASS_THROUGH"}
        with self.reporting():
            if job is _running.job and job.finished():
                # A transform or a stroke that is under way holds data that must not change beneath it.
                if not stopped and any(map(_edits, context.window.modal_operators)):
                    return {"PASS_THROUGH"}
                if not stopped and not _running.loading:
                    _running.loading, job.activity = (
                        True,
                        _LAST_STEP,
                    )  # It holds the window up, so it is shown a tick ahead.
                    _show(_LAST_STEP)
                    return {"PASS_THROUGH"}
                context.window.cursor_set("WAIT")
                self._conclude(context, job.work, job.notes)
                outcome = {"FINISHED"}
            elif stopped:
                self.report({"INFO"}, "Stopped. Nothing was changed")
            else:
                _show(f"{job.activity}: {job.fraction:.0%}. Esc stops")
                return {"PASS_THROUGH"}
        context.window.cursor_set("DEFAULT")
        self.cancel(context)
        return outcome

    def cancel(self: Any, context: Any) -> None:
        """Blender calls this too, when the file or the window closes."""
        if _running.job is getattr(self, "_job", None):
            stop()

    def _conclude(self, context: Any, work: Work, notes: list[str]) -> None:
        for note in notes:
            self.report({"INFO"}, note)
        self.finish(context, work)


class SEAMLESS_OT_stop(base.Operator):
    """Stop the work that is under way, and keep nothing of it (Esc)"""

    bl_idname = "seamless.stop"
    bl_label = "Stop"
    bl_options = {"INTERNAL"}  # noqa: RUF012

    def run(self, context: Any) -> None:
        stop()


def stop() -> None:
    _running.job, _running.loading = None, False
    _running.steps.close()


def busy() -> bool:
    return _running.job is not None


def button(layout: Any, operator: Any, *, unless: str = "", apply: bool = False, **style: Any) -> None:
    """As `base.button`. While its work is under way, a progress bar stands in its place."""
    if _running.job and _running.idname == operator.bl_idname:
        row = layout.row(align=True)
        row.scale_y = style.get("height", 1)
        row.use_property_split = False
        row.prop(bpy.context.scene.seamless, "progress", text=_running.job.activity, slider=True)
        row.operator(SEAMLESS_OT_stop.bl_idname, text="", icon="X")
        return
    arguments = base.button(layout, operator, unless=unless, busy=busy(), **style)
    if apply:
        arguments.apply = True


def _edits(operator: Any) -> bool:
    return bool(operator.bl_idname.startswith(("TRANSFORM_OT", "PAINT_OT", "SCULPT_OT", "MESH_OT")))


def _show(status: str | None) -> None:
    """In the status bar and the sidebars. While a file closes, there may be neither."""
    if workspace := getattr(bpy.context, "workspace", None):
        workspace.status_text_set(status)
    for window in (window for windows in bpy.data.window_managers for window in windows.windows):
        for region in (region for area in getattr(window.screen, "areas", ()) for region in area.regions):
            if region.type == "UI":
                region.tag_redraw()
