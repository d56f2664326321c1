"""Textures a house, its ground and a rock from the panel, and takes the manual's screenshots on the way.

`scripts/make-screenshots` runs it in a Blender with a window. Operators are invoked as by a click.
"""

import os
import sys
import time
import traceback
from collections.abc import Generator, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Euler, noise

Steps = Iterator[float]
"""Yields the seconds for which Blender is to have the turn."""

WORK, OUT = map(Path, sys.argv[-2:])
context: Any = bpy.context
operators: Any = bpy.ops
application: Any = bpy.app


def module(name: str) -> Any:
    return import_module(f"bl_ext.user_default.seamless_textures.seamless_addon.{name}")


def view(region: str = "UI") -> dict[str, Any]:
    window = context.window_manager.windows[0]
    area = max(window.screen.areas, key=lambda each: each.width * each.height)
    return {
        "window": window,
        "area": area,
        "region": next(each for each in area.regions if each.type == region),
    }


def settle() -> Steps:
    """Until no work is under way, and the view has been drawn."""
    yield 0.5
    while module("ui.jobs.waiting").under_way() or application.is_job_running("SHADER_COMPILATION"):
        yield 0.2
    view()["area"].tag_redraw()
    yield 0.5


def press(name: str, **arguments: Any) -> Steps:
    start = time.perf_counter()
    with context.temp_override(**view()):
        getattr(operators.seamless, name)("INVOKE_DEFAULT", True, **arguments)
    yield from settle()
    told = module("ui.shared.messages").kept(f"seamless.{name}")
    print(f"{name} {arguments}: {time.perf_counter() - start:.1f} s {told}", flush=True)


def screen(region: str | None = None) -> Generator[float, None, Any]:
    """The 3D View, or one of its regions: float (height, width, 4), bottom row first.

    The calling script takes it, since Blender's own are black without a graphics card.
    """
    (WORK / "wanted").touch()
    while (WORK / "wanted").exists():
        yield 0.2
    image: Any = bpy.data.images.load(str(WORK / "screen.png"))
    pixels = np.array(image.pixels[:], np.float32).reshape(*image.size[:][::-1], 4)
    bpy.data.images.remove(image)
    part = view(region)["region"] if region else view()["area"]
    return pixels[part.y : part.y + part.height, part.x : part.x + part.width]


def save(name: str, pixels: Any) -> None:
    image: Any = bpy.data.images.new(name, *pixels.shape[1::-1])
    image.pixels.foreach_set(np.ascontiguousarray(pixels).ravel())
    image.file_format = "JPEG"
    image.save(filepath=str(OUT / f"guide-{name}.jpg"), quality=80)
    bpy.data.images.remove(image)


def only(*opened: str) -> Steps:
    """Opens these panels, and folds the others. Blender has no call for that, but forgets a renamed panel."""
    panels = [each for each in module("registration").CLASSES if hasattr(each, "bl_category")]
    for panel in reversed(panels):
        bpy.utils.unregister_class(panel)
    turn = f"_{time.monotonic_ns() % 99991}"
    for panel in panels:
        panel.parent = getattr(panel, "parent", getattr(panel, "bl_parent_id", ""))
        panel.bl_idname, panel.bl_parent_id = panel.__name__ + turn, panel.parent and panel.parent + turn
        panel.bl_options = (
            set() if panel.__name__.removeprefix("SEAMLESS_PT_") in opened else {"DEFAULT_CLOSED"}
        )
        bpy.utils.register_class(panel)
    yield from show_tab()


def show_tab() -> Steps:
    view()["area"].spaces.active.show_region_ui = True
    yield 0.5
    view()["region"].active_panel_category = "Seamless"
    yield from settle()


def add(name: str, points: Any, faces: Any) -> None:
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata(points, [], faces)
    context.scene.collection.objects.link(bpy.data.objects.new(name, mesh))


def build() -> None:
    """A house, a rock and a step on some ground, none with a UV map."""
    bpy.data.batch_remove(list(bpy.data.objects))
    gable = [(-1.3, 0), (1.3, 0), (1.3, 2), (0, 3), (-1.3, 2)]
    walls = [(0, 1, 2, 3, 4), (9, 8, 7, 6, 5), (1, 6, 7, 2), (5, 0, 4, 9)]
    add("House", [(x, y, z) for y in (-1.5, 1.5) for x, z in gable], walls)
    eaves = [(-1.55, 1.85), (0, 3.04), (1.55, 1.85)]
    add("Roof", [(x, y, z) for y in (-1.7, 1.7) for x, z in eaves], [(0, 1, 4, 3), (1, 2, 5, 4)])
    add("Ground", [(-3, -4, 0), (4.5, -4, 0), (4.5, 3, 0), (-3, 3, 0)], [(0, 1, 2, 3)])
    operators.mesh.primitive_ico_sphere_add(
        subdivisions=4, radius=0.7, location=(2.6, -1.6, 0.3), calc_uvs=False
    )
    rock = context.view_layer.objects.active
    rock.name = "Rock"
    for vertex in rock.data.vertices:
        vertex.co *= 1 + 0.45 * noise.noise(1.6 * vertex.co)
    rock.data.shade_smooth()
    operators.mesh.primitive_cube_add(size=1, location=(0, -1.95, 0.2), scale=(1.5, 0.7, 0.4), calc_uvs=False)
    context.view_layer.objects.active.name = "Step"


def choose(*names: str) -> None:
    for obj in context.view_layer.objects:
        obj.select_set(obj.name in names)
    context.view_layer.objects.active = bpy.data.objects[names[0]]


def photo() -> str:
    """Bricks of our own making, as a camera that looks up at them would see them."""
    api = module("api")
    wall = api.layout(api.pattern("masonry", preset="brick", variants=2), (2, 2))
    y, x = (np.mgrid[:640, :800] - np.array([320, 400])[:, None, None]) / 1024
    rows, columns = (
        np.rint(len(wall) * 0.62 * each / (1 + 0.6 * y) + len(wall) / 2).astype(int) for each in (y, x)
    )
    seen = wall[rows.clip(0, wall.shape[0] - 1), columns.clip(0, wall.shape[1] - 1)]
    module("io.images").write(WORK / "wall.png", seen, color=True)
    return "//wall.png"


def walk() -> Steps:
    with context.temp_override(**view("WINDOW")):
        build()
        operators.screen.screen_full_area()
    space = view()["area"].spaces.active
    space.region_3d.view_location, space.region_3d.view_distance = (1.4, -0.2, 0.8), 11
    space.region_3d.view_rotation = Euler((1.2, 0, 0.6)).to_quaternion()
    space.overlay.show_overlays = space.show_gizmo = space.show_region_toolbar = False
    context.scene.eevee.taa_samples = 4
    # Without a graphics card, each view of the materials takes minutes. One is enough.
    module("ui.shared.placing").show_materials = lambda context: None
    operators.wm.save_as_mainfile(filepath=str(WORK / "house.blend"))
    yield from show_tab()
    sidebars = [(yield from screen("UI"))]
    choose("House")
    settings = context.scene.seamless
    with context.temp_override(**view()):
        settings.tiles.source = photo()
    yield from settle()
    assert module("ui.shared.looking").is_slanted()
    with context.temp_override(**view()):
        settings.material.cell_size = 1.5
    yield from settle()
    save("preview", np.hstack([*sidebars, (yield from screen("UI"))]))
    yield from press("tile", apply=True)
    bsdf = next(
        node for node in context.object.active_material.node_tree.nodes if node.type == "BSDF_PRINCIPLED"
    )
    bsdf.inputs["Roughness"].default_value = 0.875
    settings.tiles.seed = 1
    yield from press("tile", apply=True)
    for name, material in (
        ("Roof", "planks"),
        ("Ground", "flagstones"),
        ("Rock", "moss"),
        ("Step", "black_marble"),
    ):
        choose(name)
        settings.ready.material = material
        yield from press("ready_material")
    choose("Rock")
    context.object.scale.z = 1.3
    yield from only("ready", "material")
    sidebars = [(yield from screen("UI"))]
    yield from press("refit")
    choose("House")
    operators.wm.save_mainfile()
    operators.wm.revert_mainfile()
    yield from settle()
    print(
        f"house.blend: {(WORK / 'house.blend').stat().st_size / 1e6:.1f} MB",
        bpy.data.materials.keys(),
        flush=True,
    )
    nodes = context.object.active_material.node_tree.nodes
    assert (
        next(node for node in nodes if node.type == "BSDF_PRINCIPLED").inputs["Roughness"].default_value
        == 0.875
    )
    yield from press("reroll")
    for opened in (("tiles", "roles", "tiles_options"), ("patterns", "solids")):
        yield from only(*opened)
        sidebars.append((yield from screen("UI")))
    choose("House", "Roof", "Ground", "Rock", "Step")
    yield from only("export", "bake")
    with context.temp_override(**view()):
        operators.seamless.export(filepath=str(WORK / "house.glb"), bake_size="256")  # With no file browser.
    yield from settle()
    save("panels", np.hstack([*sidebars, (yield from screen("UI"))]))
    choose("House")
    yield from only("tiles", "material")
    view()["area"].spaces.active.shading.type = "MATERIAL"
    for _ in range(3):
        yield from settle()
    save("floor", (yield from screen()))


def step(steps: Steps) -> float:
    try:
        return next(steps)
    except StopIteration:
        code = 0
    except Exception:
        traceback.print_exc()
        code = 1
    sys.stdout.flush()
    os._exit(code)  # Quitting would ask about the unsaved file.


if __name__ == "__main__":
    context.preferences.view.show_splash = False
    bpy.app.timers.register(partial(step, walk()), first_interval=1, persistent=True)
