"""Installs ./extension.zip, uses it on ./photo.png, and disables it. Runs in the wheel or the application."""

import os
import sys
from pathlib import Path

import bpy
import bpy.utils.previews

NAME = "bl_ext.user_default.seamless_textures"


def registered():
    """All that an add-on can leave in Blender."""
    found = {f"operator {name}" for name in dir(bpy.ops.seamless)}
    kinds = [bpy.types.bpy_struct]
    for kind in kinds:
        kinds += kind.__subclasses__()
        if kind.__module__.startswith(NAME):
            found |= {f"class {kind.__name__}"} if "bl_rna" in vars(kind) else set()
            continue
        drawn = getattr(vars(kind).get("draw"), "_draw_funcs", ())
        found |= {f"menu entry {each.__name__}" for each in drawn if each.__module__.startswith(NAME)}
        if issubclass(kind, bpy.types.ID) and "bl_rna" in vars(kind):
            names = kind.bl_rna.properties.keys()
            found |= {f"property {kind.__name__}.{name}" for name in names if "seamless" in name}
    for handlers in bpy.app.handlers:
        if isinstance(handlers, list):
            found |= {f"handler {each.__name__}" for each in handlers if each.__module__.startswith(NAME)}
    for module in [module for name, module in sys.modules.items() if name.startswith(NAME)]:
        functions = filter(callable, vars(module).values())
        found |= {f"timer {each.__name__}" for each in functions if bpy.app.timers.is_registered(each)}
    return found | {f"previews {each}" for each in bpy.utils.previews._uuid_open}


def installed():
    folder = Path(sys.modules[NAME].__file__).parent
    files = (file for file in folder.rglob("*") if file.is_file() and "__pycache__" not in file.parts)
    return {file: file.read_bytes() for file in files}


def use():
    def do(name, **arguments):
        assert getattr(bpy.ops.seamless, name)(**arguments) == {"FINISHED"}, name

    here, scene = Path.cwd(), bpy.context.scene
    do("tile", source=str(here / "photo.png"), size="48", variants=2)
    do("apply", material_name="Floor")
    assert bpy.context.object.active_material.name == "Floor"
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 2, False
    scene.render.resolution_x, scene.render.resolution_y = 128, 96
    scene.render.filepath = str(here / "cube.png")
    bpy.ops.render.render(write_still=True)
    do("measure")
    do("export", filepath=str(here / "cube.glb"))
    do("apply", mapping="face")
    do("reroll_faces")
    do("bake", size="32", output=str(here / "baked"))
    do("solid", kind="marble")
    do("pattern", kind="waves", size="32")
    assert (here / "cube.glb").stat().st_size and list(here.glob("baked/*.png"))
    assert list(here.glob("profile/datafiles/seamless_textures/sets/*/tileset.json"))


before = registered()
archive = str(Path("extension.zip").resolve())
bpy.ops.extensions.package_install_files(filepath=archive, repo="user_default", enable_on_install=True)
assert f"{NAME}.seamless_addon.api.interface" not in sys.modules, (
    "enabling should leave the heavy imports for later"
)
enabled, files = registered(), installed()
assert {"operator", "class", "property", "handler", "timer"} <= {each.split()[0] for each in enabled}
use()
assert installed() == files, "the install folder may be read-only"
assert "seamless_textures" not in sys.modules
for _ in range(2):
    bpy.ops.preferences.addon_disable(module=NAME)
    assert registered() == before, registered() ^ before
    bpy.ops.preferences.addon_enable(module=NAME)
    assert registered() == enabled, registered() ^ enabled
print("The tour is over", flush=True)
if bpy.app.version < (4, 3):  # That wheel can crash as it shuts down.
    os._exit(0)
