"""What is public stays: a recorded line may be joined by others, but may not go or change.

To record additions: `python tests/test_interface.py`
"""

import argparse
import inspect
from pathlib import Path

import bpy

import seamless_textures
from seamless_textures import core
from seamless_textures.core.options import Options
from seamless_textures.core.solid.catalogue import SOLIDS
from seamless_textures.seamless_addon import api, cli
from seamless_textures.seamless_addon.nodes.record import group_node
from support.noise_sets import noise_set

RECORD = Path(__file__).parent / "fixtures" / "interface.txt"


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


def interface():
    seamless_textures.register()
    try:
        return {
            *flags(cli.parser()),
            *signatures(api, "api"),
            *signatures(core, "core"),
            *operators(),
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
    }
    assert sorted(recorded - interface()) == []


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in sorted(interface())))
