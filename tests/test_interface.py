"""What is public stays: a recorded line may be joined by others, but may not go or change.

To record additions: `python tests/test_interface.py`
"""

import argparse
import inspect
import re
import runpy
from importlib import import_module
from pathlib import Path

import bpy
import pytest

import seamless_textures
from seamless_textures import core
from seamless_textures.core.options import Options
from seamless_textures.core.solid.catalogue import SOLIDS
from seamless_textures.seamless_addon import api, cli
from seamless_textures.seamless_addon.nodes.tiles.record import group_node
from support.noise_sets import noise_set

RECORD = Path(__file__).parent / "fixtures" / "interface.txt"

DOCUMENTED = {
    "seamless_textures": "core",
    "seamless_textures.core": "Lattice QuiltOptions Tile TileSet lay_out measure_tiles pixel_shift "
    "quilt_tiles sample_solid",
    "seamless_textures.core.options": "option",
    "seamless_textures.core.patterns.catalogue": "PATTERNS Pattern",
    "seamless_textures.core.progress": "silent",
    "seamless_textures.core.set_options": "SetOptions",
    "seamless_textures.core.symmetry": "tile_size",
    "seamless_textures.seamless_addon": "api",
    "seamless_textures.seamless_addon.api": "SeamlessError apply bake expand export export_copies "
    "export_notes face_report finish_painting measure painted pattern shift shift_image solid solid_slices "
    "stage start_painting tile tile_each write_scene",
}
"""What the first release's docs imported or named, by module. People have copied it, so nothing may go."""


def flags(parser):
    yield parser.prog
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield from flags(command)
        elif action.dest != "help":
            for name in action.option_strings or [action.metavar]:
                yield f"{parser.prog} {name}{' VALUE' * (action.nargs != 0)}{' required' * action.required}"
                listed = action.metavar.split("|") if action.type and "|" in (action.metavar or "") else ()
                yield from (f"{parser.prog} {name} {choice}" for choice in action.choices or listed)


def signatures(module, prefix):
    for name in module.__all__:
        yield f"{prefix}.{name}"
        member = getattr(module, name)
        if isinstance(member, type) and issubclass(member, Options):
            yield from (f"{prefix}.{name}({key}: {spec.kind})" for key, spec, _ in member.specs())
        elif callable(member) and member is not core.SeamlessError:
            parameters = inspect.signature(member).parameters.values()
            needed = [each.name for each in parameters if each.default is each.empty and "*" not in str(each)]
            yield f"{prefix}.{name} needs ({', '.join(needed)})"
            for place, each in enumerate(parameters):
                where = place if each.kind is each.POSITIONAL_OR_KEYWORD else each.kind.description
                plain = isinstance(each.default, str | int | float | tuple | None)
                yield f"{prefix}.{name}({where}: {each.name}{f' = {each.default!r}' * plain})"


def operators():
    for name in dir(bpy.ops.seamless):
        yield f"bpy.ops.seamless.{name}"
        for each in getattr(bpy.ops.seamless, name).get_rna_type().properties:
            if each.identifier != "rna_type":
                yield f"bpy.ops.seamless.{name}({each.identifier}: {each.type})"


def sockets():
    obj, tiles = api.stage(), noise_set(maps=core.MAP_NAMES)
    groups = {
        mapping: [group_node(api.apply(tiles, obj, mapping=mapping, height="displacement"))]
        for mapping in ("uv", "world", "face")
    }
    for kind in SOLIDS:
        groups[kind] = [node for node in api.solid(kind, obj).node_tree.nodes if node.type == "GROUP"]
    for name, nodes in groups.items():
        for socket in (socket for node in nodes for socket in (*node.inputs, *node.outputs)):
            yield f"nodes {name} {'gives' if socket.is_output else 'takes'} {socket.name}: {socket.type}"


def settings(group, prefix="scene.seamless"):
    """Presets hold these by path and a choice by its name. A .blend file holds a choice by its number."""
    for each in group.bl_rna.properties:
        path = f"{prefix}.{each.identifier}"
        if each.identifier in ("rna_type", "name"):
            continue
        if each.type == "POINTER":
            yield from settings(getattr(group, each.identifier), path)
            continue
        yield f"{path}: {each.type}"
        for item in getattr(each, "enum_items", ()):
            yield f"{path} {item.identifier} = {item.value}"


def keywords(names):
    """Which of `names` each function takes as `**options`: those whose impossible value it complains of."""
    tiles, source = noise_set(), RECORD.parent / "format_1/set/color_0.png"
    calls = [
        *((name, "", [tiles], {}) for name in ("apply", "material", "shift")),
        *((name, "", [source], {}) for name in ("expand", "preview", "shift_image")),
        *((name, "", [], {}) for name in ("bake", "stage", "start_painting")),
        ("make_seamless", "", ["Material"], {}),
        *(("tile", f"{each} ", [source], {"method": each}) for each in ("quilt", "cooccurrence")),
        *(("pattern", f"{kind} ", [kind], {}) for kind in ("stamps", "fractal", "waves")),
        *(
            (name, f"{kind} ", [kind], {})
            for name in ("solid", "solid_slices")
            for kind in ("marble", "wood")
        ),
    ]
    for function, kind, arguments, fixed in calls:
        call = getattr(api, function)
        for name in names - set(inspect.signature(call).parameters):
            with pytest.raises(api.SeamlessError) as refusal:
                call(*arguments, **fixed, **{name: object()})
            if str(refusal.value).startswith(f"{name} must be"):
                yield f"api.{function}({kind}option: {name})"


def interface():
    seamless_textures.register()
    try:
        lines = {*flags(cli.parser()), *operators()}
        names = re.findall(r"(?:--|\()([a-z][\w-]*)", "\n".join(lines))
        return {
            *lines,
            *keywords({name.replace("-", "_") for name in names}),
            *signatures(api, "api"),
            *signatures(core, "core"),
            *settings(bpy.context.scene.seamless),
            *sockets(),
        }
    finally:
        seamless_textures.unregister()


def test_nothing_public_has_gone_or_changed(blender):
    recorded = set(RECORD.read_text().splitlines())
    assert {line.replace(".", " ").split()[0] for line in recorded} == {
        "seamless",
        "api",
        "core",
        "bpy",
        "nodes",
        "scene",
    }
    assert sorted(recorded - interface()) == []


@pytest.mark.parametrize("module", DOCUMENTED)
def test_every_import_of_the_released_docs_works(module):
    names, found = DOCUMENTED[module].split(), {}
    exec(f"from {module} import {', '.join(names)}", found)
    assert set(names) <= set(found)


def test_the_released_example_adds_a_pattern(monkeypatch):
    example = runpy.run_path(str(RECORD.parent / "format_1/add_a_pattern.txt"))
    patterns = import_module("seamless_textures.core.patterns.catalogue").PATTERNS
    monkeypatch.setitem(patterns, "dots", example["dots"])
    tiles = api.pattern("dots", preset="large", size=32, variants=3)
    assert (tiles.size, len(tiles.tiles), tiles.origin["options"]["radius"]) == ((32, 32), 3, 0.3)
    assert all(image[16, 16] == 255 and image[0, 0] == 0 for image in tiles.images("color"))
    corners = example["DotOptions"](variants=6, classes=2).corners()
    assert len(set(corners)) == 6
    assert {each for tile in corners for each in tile} == {0, 1}


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in sorted(interface())))
