"""Runs jobs in a Blender with windows and simulated keys, and prints a line for each thing that held true."""

import os
import tempfile
import traceback
from pathlib import Path

import bpy

windows = bpy.context.window_manager.windows


def files():
    """Returns all that lies in our folder, and what jobs keep among the temporary files."""
    found = [*Path("seamless").rglob("*"), *Path(tempfile.gettempdir()).glob(".seamless-*")]
    return {path: path.is_file() and path.read_bytes() for path in found}


def blocks():
    return [
        sorted(getattr(bpy.data, kind).keys()) for kind in ("materials", "node_groups", "images", "texts")
    ]


def click(operator, **arguments):
    area = next(area for area in windows[0].screen.areas if area.type == "VIEW_3D")
    with bpy.context.temp_override(window=windows[0], area=area):
        operator("INVOKE_DEFAULT", True, **arguments)


def press(window, key, **modifiers):
    for value in ("PRESS", "RELEASE"):
        window.event_simulate(key, value, x=window.width // 3, y=window.height // 2, **modifiers)


def until(condition):
    while not condition():
        yield


def idle():
    return not (windows[0].modal_operators or any(".Discarded" in name for name in blocks()[2]))


def loading(before):
    return lambda: blocks() != before


def steps():
    operators, settings = bpy.ops.seamless, bpy.context.scene.seamless
    settings.tiles.size, settings.tiles.variants, settings.material.images = "48", 2, "link"
    bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("room.blend"))  # noqa: PTH100
    bpy.context.scene.render.engine = "BLENDER_WORKBENCH"  # It has no shaders to compile.
    settings.tiles.source = "//photo.png"
    yield from until(idle)
    for _ in range(10):  # Choosing a source may start a preview.
        yield
    yield from until(idle)

    before = files(), blocks()
    click(operators.tile, apply=True)
    yield from until(lambda: settings.progress > 0)
    press(windows[0], "ESC")
    yield from until(idle)
    assert (files(), blocks()) == before
    print("Esc stops work", flush=True)

    click(operators.tile, apply=True)
    yield from until(idle)
    before = files(), blocks()
    click(operators.reroll)
    yield from until(loading(before[1]))
    press(windows[0], "ESC")
    yield from until(idle)
    assert (files(), blocks()) == before
    print("Esc stops loading", flush=True)

    click(bpy.ops.wm.window_new)
    yield from until(lambda: len(windows) == 2)
    for window in windows:
        for _ in range(10):
            window.event_simulate("MOUSEMOVE", "NOTHING", x=window.width // 3, y=window.height // 2)
            yield
        bpy.ops.ed.undo_push()
        bpy.data.objects["Cube"].location.z = 3
        bpy.ops.ed.undo_push()
        before = files(), blocks()
        click(operators.reroll)
        yield from until(loading(before[1]))
        press(window, "Z", ctrl=True)
        yield from until(idle)
        assert bpy.data.objects["Cube"].location.z == 0
        assert files() != before[0]
        assert list(map(len, blocks())) == list(map(len, before[1]))
        assert all(all(image.size) for image in bpy.data.images if image.filepath)
        assert not any(".seamless-" in image.filepath for image in bpy.data.images)
    print("Undo is safe", flush=True)


def step(run=steps()):  # noqa: B008
    try:
        next(run)
    except StopIteration:
        os._exit(0)
    except Exception:
        traceback.print_exc()
        os._exit(1)
    return 0.02


bpy.context.preferences.view.show_splash = False
bpy.app.timers.register(step, first_interval=0.5, persistent=True)
