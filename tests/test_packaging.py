import ast
import os
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import seamless_textures
from support.image_files import noise, write_file

ROOT = Path(__file__).resolve().parents[1]
MODULES = {"__init__.py"} | {
    file.relative_to(ROOT).as_posix()
    for top in ("core", "seamless_addon")
    for file in (ROOT / top).rglob("*.py")
}
LAYERS = {"core": 0, "api": 2, "cli": 3, "ui": 3, "registration": 4}
"""The rest of `seamless_addon` is layer 1."""

INSTALL_AND_RUN = """
import sys, bpy
archive, photo = sys.argv[1:]
name = "bl_ext.user_default.seamless_textures"
bpy.ops.extensions.package_install_files(filepath=archive, repo="user_default", enable_on_install=True)
assert f"{name}.seamless_addon.api" not in sys.modules
bpy.ops.seamless.tile(source=photo, size="48", variants=1)
bpy.ops.seamless.apply(material_name="Floor")
assert bpy.context.object.active_material.name == "Floor"
assert "seamless_textures" not in sys.modules
bpy.ops.preferences.addon_disable(module=name)
assert not dir(bpy.ops.seamless) and not hasattr(bpy.context.scene, "seamless")
assert not [each for each in dir(bpy.types) if each.startswith("SEAMLESS")]
bpy.ops.preferences.addon_enable(module=name)
assert "tile" in dir(bpy.ops.seamless)
"""


def python(*arguments, cwd, **environment):
    done = subprocess.run(
        [sys.executable, *arguments], cwd=cwd, env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr


def layer(parts):
    return LAYERS.get(parts[1] if parts[0] == "seamless_addon" and parts[1:] else parts[0], 1)


def test_the_package_under_test_is_this_checkout():
    assert Path(seamless_textures.__file__).resolve().parent == ROOT


def test_the_extension_is_valid_and_runs_in_a_clean_profile(blender, tmp_path):
    builder = Path(blender.utils.system_resource("SCRIPTS")) / "addons_core/bl_pkg/cli/blender_ext.py"
    archive, profile = tmp_path / "extension.zip", tmp_path / "profile"
    python(builder, "build", "--source-dir", ROOT, "--output-filepath", archive, cwd=tmp_path)
    python(builder, "validate", archive, cwd=tmp_path)
    with zipfile.ZipFile(archive) as opened:
        names = set(opened.namelist())
    assert {name for name in names if name.endswith(".py")} == MODULES
    assert "LICENSE" in names
    profile.mkdir()
    photo = write_file(tmp_path / "photo.png", noise(size=(96, 96)))
    python("-c", INSTALL_AND_RUN, archive, photo, cwd=tmp_path, BLENDER_USER_RESOURCES=str(profile))
    assert list(profile.glob("extensions/.user/user_default/seamless_textures/sets/*/tileset.json"))


def test_the_wheel_holds_every_module(tmp_path):
    # Built from a copy, as setuptools would pack what an earlier build left in the checkout.
    leftovers = shutil.ignore_patterns(".*", "build", "dist", "out", "node_modules", "*.egg-info")
    copy = shutil.copytree(ROOT, tmp_path / "copy", ignore=leftovers)
    python("-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, copy, cwd=tmp_path)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        names = {name for name in wheel.namelist() if name.endswith(".py")}
    assert names == {f"seamless_textures/{name}" for name in MODULES}


def test_core_does_not_import_bpy(tmp_path):
    names = [name[:-3].removesuffix("/__init__") for name in MODULES if name.startswith("core/")]
    imports = ", ".join(f"seamless_textures.{name.replace('/', '.')}" for name in names)
    python("-c", f"import sys, {imports}; assert 'bpy' not in sys.modules", cwd=tmp_path)


def test_imports_run_one_way_and_need_only_what_blender_ships():
    allowed = {"bpy", "bpy_extras", "bmesh", "mathutils", "numpy", *sys.stdlib_module_names} - {"threading"}
    for name in sorted(MODULES - {"__init__.py"}):
        parts = name[:-3].split("/")
        for node in ast.walk(ast.parse((ROOT / name).read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                for alias in node.names:
                    target = [
                        *parts[: -node.level],
                        *filter(None, (node.module or "").split(".")),
                        alias.name,
                    ]
                    assert layer(target) <= layer(parts), f"{name} imports {'.'.join(target)}"
            elif isinstance(node, ast.Import | ast.ImportFrom):
                modules = (
                    [alias.name for alias in node.names] if isinstance(node, ast.Import) else [node.module]
                )
                assert {module.split(".")[0] for module in modules} <= allowed, f"{name} imports {modules}"


def test_the_manifest_and_pyproject_agree():
    manifest = tomllib.loads((ROOT / "blender_manifest.toml").read_text(encoding="utf-8"))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert (manifest["id"], manifest["version"]) == (project["name"], project["version"])


def test_a_script_that_leaves_the_add_on_enabled_exits_cleanly(tmp_path):
    code = "import bpy, seamless_textures; seamless_textures.register()"
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == 0
