import ast
import re
import shutil
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

import seamless_textures
from support.extension import TOUR, build, builder, clean_clone, clean_profile, run
from support.image_files import noise, shows_a_texture, write_file
from support.shared import ROOT

MANIFEST = tomllib.loads((ROOT / "blender_manifest.toml").read_text(encoding="utf-8"))
SHIPPED = {"__init__.py"} | {
    file.relative_to(ROOT).as_posix()
    for top in ("core", "seamless_addon")
    for file in (ROOT / top).rglob("[!.]*")
    if file.is_file() and "__pycache__" not in file.parts
}
MODULES = {name for name in SHIPPED if name.endswith(".py")}


def python(*arguments, cwd, **environment):
    return run(sys.executable, *arguments, cwd=cwd, **environment)


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    """Built from the checkout itself, with whatever environments and leftovers lie in it."""
    return build(tmp_path_factory.mktemp("extension"))


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    return clean_clone(tmp_path_factory.mktemp("clone"))


@pytest.fixture(scope="module")
def wheel(clone, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    python("-m", "build", "--wheel", "--no-isolation", "--outdir", folder, clone, cwd=folder)
    return next(folder.glob("*.whl"))


def names_in(path):
    with zipfile.ZipFile(path) as opened:
        return {name for name in opened.namelist() if not name.endswith("/")}


def syntax(name):
    return ast.walk(ast.parse((ROOT / name).read_text(encoding="utf-8")))


def test_the_package_under_test_is_this_checkout():
    assert Path(seamless_textures.__file__).resolve().parent == ROOT


def test_the_extension_is_valid_and_holds_the_product_alone(archive, tmp_path):
    tags = builder().parents[3] / "modules/_bpy_internal/extensions/tags.py"
    python(builder(), "validate", f"--valid-tags={tags}", archive, cwd=tmp_path)
    assert names_in(archive) == SHIPPED | {"blender_manifest.toml", "LICENSE", "README.md"}


def test_the_manifest_meets_the_rules_of_the_extensions_platform():
    assert list(MANIFEST["permissions"]) == ["files"]
    for text in (MANIFEST["tagline"], MANIFEST["permissions"]["files"]):
        assert len(text) <= 64
        assert text[-1].isalnum()
    assert "blender" not in MANIFEST["name"].lower()
    assert MANIFEST["license"] == ["SPDX:GPL-3.0-or-later"]


@pytest.mark.parametrize(
    "rule",
    [
        r"eval|exec|__import__",
        r"sys\.(path|meta_path|modules)|site",
        r"_thread|threading|concurrent(\..*)?|multiprocessing(\..*)?",
        r"pip|ensurepip|venv",
        r"socket|urllib\.request|http(\..*)?",
    ],
    ids=["runs no text as code", "leaves imports alone", "no threads", "installs nothing", "no network"],
)
def test_the_code_meets_the_rules_of_the_extensions_platform(rule):
    def used(node):
        match node:
            case ast.Import():
                return [alias.name for alias in node.names]
            case ast.ImportFrom(level=0):
                return [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
            case ast.Call(func=ast.Name(id=name)):
                return [name]
            case ast.Attribute(value=ast.Name(id="sys")):
                return [f"sys.{node.attr}"]
            case ast.Constant(value="pip" | "ensurepip"):
                return [node.value]
        return []

    found = {(name, each) for name in MODULES for node in syntax(name) for each in used(node)}
    assert not {(name, each) for name, each in found if re.fullmatch(rule, each)}


def test_the_extension_runs_in_a_clean_profile_and_leaves_nothing_behind(archive, tmp_path):
    write_file(tmp_path / "photo.png", noise(size=(96, 96)))
    shutil.copy(archive, tmp_path / "extension.zip")
    assert "The tour is over" in python(TOUR, cwd=tmp_path, **clean_profile(tmp_path))


def test_the_wheel_holds_the_product_alone(wheel):
    names = {name for name in names_in(wheel) if ".dist-info/" not in name}
    assert names == {f"seamless_textures/{name}" for name in SHIPPED}


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_pip_installs_a_command_that_does_the_main_job(source, wheel, clone, tmp_path):
    # Blender's wheel is 1 GB, so this environment's own is used.
    site, wanted = tmp_path / "site", wheel if source == "wheel" else f"git+{clone.as_uri()}"
    flags = ("--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir", "--no-compile")
    python("-m", "pip", "install", *flags, "--target", site, wanted, cwd=tmp_path)
    outside = {"cwd": tmp_path, "PYTHONPATH": str(site)}
    assert str(site) in python("-c", "import seamless_textures as it; print(it.__file__)", **outside)
    write_file(tmp_path / "photo.png", noise(size=(96, 96)))
    for words in ("tile photo.png -o set --size 48", "apply set -o floor.png --resolution 64x48 --samples 2"):
        run(site / "bin/seamless", *words.split(), **outside)
    assert shows_a_texture(tmp_path / "floor.png")


def test_core_does_not_import_bpy(tmp_path):
    names = [name[:-3].removesuffix("/__init__") for name in MODULES if name.startswith("core/")]
    imports = ", ".join(f"seamless_textures.{name.replace('/', '.')}" for name in names)
    python("-c", f"import sys, {imports}; assert 'bpy' not in sys.modules", cwd=tmp_path)


def test_imports_need_only_what_blender_ships():
    blender = {"bl_operators", "bl_ui", "blf", "bmesh", "bpy", "bpy_extras", "gpu", "gpu_extras"}
    allowed = {*blender, "mathutils", "numpy", *sys.stdlib_module_names}
    for name in sorted(MODULES):
        for node in syntax(name):
            if isinstance(node, ast.Import | ast.ImportFrom) and not getattr(node, "level", 0):
                modules = (
                    [alias.name for alias in node.names] if isinstance(node, ast.Import) else [node.module]
                )
                assert {module.split(".")[0] for module in modules} <= allowed, f"{name} imports {modules}"


def test_the_manifest_and_pyproject_agree():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert (MANIFEST["id"], MANIFEST["version"]) == (project["name"], project["version"])


def test_a_script_that_leaves_the_add_on_enabled_exits_cleanly(blender, tmp_path):
    if blender.app.version < (4, 3):
        pytest.xfail("the 4.2 wheel crashes as it frees an editor's classes after Python has ended")
    code = "import bpy, seamless_textures; seamless_textures.register()"
    python("-c", code, cwd=tmp_path)
