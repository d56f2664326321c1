"""Operators whose work is long. A click runs it as a job, with a progress bar; a script waits for it."""

from __future__ import annotations

from collections.abc import Generator, Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import bpy
from bpy.types import Context, Event, UILayout, Window

from ....core.progress import silent
from ..shared import base, messages, placing, properties, text
from ..shared.work import Work

if TYPE_CHECKING:
    from .job import Job

_TICK = 0.1


@dataclass
class _Running:
    job: Job | None = None
    idname: str = ""
    gives_way: bool = False
    next: tuple[str, Window] | None = None
    """An operator that is about to start, and its window."""
    arrival: Generator[None, None, None] | None = None
    """The remaining steps of loading the job's result."""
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


class JobOperator(base.Operator):
    """An operator of long work. The artist may undo between `plan` and `finish`: hold no data-block."""

    # No redo panel: each nudge of a slider would write another folder.
    bl_options = {"UNDO"}  # noqa: RUF012

    gives_way = False
    """Whether other work may stop it."""

    def plan(self, context: Context) -> Work:
        raise NotImplementedError

    def finish(self, context: Context, output: Path | None, result: Any) -> None:
        """Takes in the `result` of the work's function. `output` is the path that the work wrote."""
        self.tell(f"Saved in {output}", result)

    def run(self, context: Context) -> None:
        from ....core.files.outputs import held_back

        work = self.plan(context)
        with base.cursor_progress(context) as progress, held_back():
            result = work.perform(progress)
        self.finish(context, work.output, result)

    def invoke(self, context: Context, event: Event) -> base.Status:
        return self.start(context)

    def start(self, context: Context) -> base.Status:
        from .job import Job

        if bpy.app.background:
            return self.run_now(context)
        if busy():
            self.report({"WARNING"}, "Other work is under way: wait for it, or press Esc to stop it")
            return {"CANCELLED"}
        stop()
        with self.reporting(), ExitStack() as steps:
            work = self.plan(context)
            messages.forget(type(self).bl_idname)
            if work.quick:
                steps.callback(_show, None)
                self.finish(context, work.output, work.perform(silent))
                return {"FINISHED"}
            self._job, self._output, self._status = Job(work), work.output, ""
            steps.callback(self._job.close)
            steps.callback(_unload)
            windows = context.window_manager
            steps.callback(windows.event_timer_remove, windows.event_timer_add(_TICK, window=context.window))
            steps.callback(_show, None)
            windows.modal_handler_add(self)
            _running.job, _running.idname = self._job, type(self).bl_idname
            _running.gives_way, _running.steps = self.gives_way, steps.pop_all()
            return {"RUNNING_MODAL"}
        return {"CANCELLED"}

    def modal(self, context: Context, event: Event) -> base.Status:
        outcome: base.Status = {"CANCELLED"}
        escape = event.type == "ESC" and event.value == "PRESS"
        if self._job is not _running.job or escape:
            if not self.gives_way:
                self.report({"INFO"}, "Stopped")
        elif event.type != "TIMER":
            return {"PASS_THROUGH"}
        else:
            with self.reporting():
                if not self._advance(context):
                    return {"PASS_THROUGH"}
                self.finish(context, self._output, self._job.result)
                outcome = {"FINISHED"}
        self.cancel(context)
        return outcome

    def _advance(self, context: Context) -> bool:
        """Takes one short step, and tells whether the result is in."""
        job = self._job
        # A transform or a stroke that is under way holds data that must not change beneath it.
        running = (each for window in context.window_manager.windows for each in window.modal_operators)
        if job.finished() and not any(map(_edits, running)):
            _running.arrival = _running.arrival or job.take_in()
            if next(_running.arrival, True):
                return True
        status = f"{job.activity}: {job.fraction:.0%}. Esc stops"
        if status != self._status:
            self._status = status
            _show(status)
        return False

    def cancel(self, context: Context) -> None:
        """Stops the job. Blender calls this too, when the file or the window closes."""
        if _running.job is getattr(self, "_job", None):
            stop()


class Generating(JobOperator):
    """An operator that makes a set, and has the argument `apply`."""

    remedy = "Change the source or the options, and generate again."

    def generating(self, context: Context, function: str, output: Path, arguments: dict[str, Any]) -> Work:
        return placing.generating(function, output, arguments, placing.order(context) if self.apply else None)

    def finish(self, context: Context, output: Path | None, result: Any) -> None:
        assert output
        placing.adopt(self, context, output, result)


class Confirmed(JobOperator):
    """An operator whose `invoke` asks something first, and sets `_clicked`. The answer starts the job."""

    def execute(self, context: Context) -> base.Status:
        return self.start(context) if getattr(self, "_clicked", False) else self.run_now(context)


class SEAMLESS_OT_stop(base.Operator):
    """Stop the work that is under way, and keep nothing of it (Esc)"""

    bl_idname = "seamless.stop"
    bl_label = "Stop"
    bl_options = {"INTERNAL"}  # noqa: RUF012

    def run(self, context: Context) -> None:
        stop()


def start_soon(idname: str, context: Context) -> None:
    """Starts an operator that gives way, from where none can be called, such as a property's update."""
    if not bpy.app.background and context.window:
        _running.next = idname, context.window
        if not bpy.app.timers.is_registered(_start_next):
            bpy.app.timers.register(_start_next, first_interval=_TICK)


def _start_next() -> None:
    (idname, window), _running.next = _running.next or ("", None), None
    # The operator tells of its own failure.
    if not busy() and window in bpy.context.window_manager.windows[:]:
        with bpy.context.temp_override(window=window), suppress(RuntimeError):
            attrgetter(idname)(bpy.ops)("INVOKE_DEFAULT")


def stop() -> None:
    _running.job = _running.next = None
    _running.steps.close()


@bpy.app.handlers.persistent
def _unload(*_: object) -> None:
    """Takes a half-loaded result out of the file. The job's next step starts to load it again."""
    arrival, _running.arrival = _running.arrival, None
    if arrival:
        arrival.close()


def watch(undo: ExitStack) -> None:
    """Keeps half-loaded results out of an undo or a saved file, and leaves in `undo` how to stop that."""
    handlers = bpy.app.handlers
    for event in (handlers.undo_pre, handlers.redo_pre, handlers.load_pre, handlers.save_pre):
        event.append(_unload)
        undo.callback(event.remove, _unload)
    undo.callback(stop)


def under_way() -> bool:
    return _running.job is not None or bpy.app.timers.is_registered(_start_next)


def busy() -> bool:
    """Tells whether other work has to wait."""
    return _running.job is not None and not _running.gives_way


def button(
    layout: UILayout,
    operator: type[base.Operator],
    *,
    unless: str = "",
    arguments: Mapping[str, object] = {},
    **style: Any,
) -> None:
    """Draws a `base.button`, or a progress bar in its place while its work is under way."""
    if _running.job and _running.idname == operator.bl_idname:
        column = layout.column(align=True)
        row = column.row(align=True)
        row.scale_y = style.get("height", 1)
        row.use_property_split = False
        row.prop(bpy.context.scene.seamless, "progress", text="", slider=True)
        row.operator(SEAMLESS_OT_stop.bl_idname, text="", icon="X")
        text.paragraph(column, _running.job.activity).active = False
        return
    given = base.button(layout, operator, unless=unless, busy=busy(), **style)
    for name, value in arguments.items():
        setattr(given, name, value)


def _edits(operator: bpy.types.Operator) -> bool:
    return bool(operator.bl_idname.startswith(("TRANSFORM_OT", "PAINT_OT", "SCULPT_OT", "MESH_OT")))


def _show(status: str | None) -> None:
    """Shows a status in the status bar, and redraws the sidebars. A closing file may have neither."""
    if workspace := getattr(bpy.context, "workspace", None):
        workspace.status_text_set(status)
    for window in (window for windows in bpy.data.window_managers for window in windows.windows):
        for region in (region for area in getattr(window.screen, "areas", ()) for region in area.regions):
            if region.type == "UI":
                region.tag_redraw()
