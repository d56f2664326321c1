"""The folders show the design: few loose modules, and imports that run one way."""

import ast
import graphlib
import re
from collections import Counter, defaultdict
from itertools import count, pairwise

import pytest

from support.shared import ROOT

LAYERS = ["ui", "cli", "api", "export", "scene", "mappings", "nodes", "mesh", "io"]
"""In `seamless_addon`. None imports one that comes before it."""


def folder_imports():
    """For each folder, those beside it that it imports. A folder's loose modules count as one more."""
    graph = defaultdict(set)
    for file in (file for top in ("core", "seamless_addon") for file in (ROOT / top).rglob("*.py")):
        if file == ROOT / "core/__init__.py":  # It hands out the public names, when they are asked for.
            continue
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = file.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                for alias in node.names:
                    target = next(each for each in (base / alias.name, base, base.parent) if each.is_dir())
                    one, other = (each.relative_to(ROOT).parts for each in (file.parent, target))
                    if one != other:
                        depth = next(n for n in count(1) if one[:n] != other[:n])
                        graph["/".join(one[:depth])].add("/".join(other[:depth]))
    return graph


def test_no_folders_import_each_other():
    order = list(graphlib.TopologicalSorter(folder_imports()).static_order())
    assert order.index("core") < order.index("seamless_addon")


def test_no_files_import_each_other():
    """Imports that serve only annotations count too."""
    graph = defaultdict(set)
    for file in (file for top in ("core", "seamless_addon") for file in (ROOT / top).rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = file.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                for alias in node.names:
                    modules = (each.with_suffix(".py") for each in (base / alias.name, base))
                    graph[file] |= {each for each in modules if each.is_file()}
    assert ROOT / "core/tileset.py" in graph[ROOT / "core/layout/atlas.py"]
    graphlib.TopologicalSorter(graph).prepare()


def test_the_layers_of_the_add_on_stand_in_order():
    graph = folder_imports()
    assert "seamless_addon/api" in graph["seamless_addon/cli"]
    for upper, lower in pairwise(LAYERS):
        graph[f"seamless_addon/{upper}"].add(f"seamless_addon/{lower}")
    graphlib.TopologicalSorter(graph).prepare()


def test_the_panels_go_through_the_api():
    below = {f"seamless_addon/{layer}" for layer in LAYERS[LAYERS.index("api") + 1 :]}
    assert folder_imports()["seamless_addon/ui"] & below == set()


@pytest.mark.parametrize("folder", ["core", "seamless_addon", "seamless_addon/ui"])
def test_a_top_folder_has_few_loose_modules(folder):
    assert 1 < len(list((ROOT / folder).glob("*.py"))) <= 16


def test_no_two_classes_have_one_name():
    files = (file for top in ("core", "seamless_addon") for file in (ROOT / top).rglob("*.py"))
    code = "".join(file.read_text(encoding="utf-8") for file in files)
    names = Counter(re.findall(r"^class (\w+)", code, re.MULTILINE))
    assert len(names) > 100
    assert [name for name, times in names.items() if times > 1] == []
