"""A solid's fallback values, which follow the colours and the roughness that the artist sets."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from bpy.types import Material, NodeTree

from ....core.maps.depth import at_depth
from ....core.solid.catalogue import SOLIDS
from ....core.solid.formula import Solid
from ....core.solid.means import linear_means
from ....core.solid.options import SolidOptions
from ....core.solid.palette import MAX_COLORS
from ...io.color_spaces import from_rec709, to_rec709
from ..arrange import place_above
from ..builder import Builder, Node
from ..fallback import add_means, constant, fallback_of, has_fallback, set_value, show_means
from .maths import input_label
from .parts import MEANS_KEY, stage_nodes


def add_solid_fallback(
    material: Material, solid: Solid | None = None, options: SolidOptions | None = None
) -> None:
    """Gives fallback values to the stages that lack them. The solid and its options default to the nodes'."""
    stages = stage_nodes(material.node_tree)
    for node in stages:
        group = node.node_tree
        if "Color" not in node.outputs:
            if not has_fallback(group):
                add_means(group, {})
            continue
        if not has_fallback(group):
            _add_mean_inputs(group, *((solid, options) if solid and options else _solid_of(node, stages)))
        # The constants lie in the material, since copies of it share the group but not the colours.
        for name, mean in _means(node).items():
            if (socket := node.inputs.get(f"Mean {name}")) and not socket.is_linked:
                value = constant(Builder(node.id_data), mean).named(f"Mean {name}, for exporters").output
                value.node.select, value.node.width = False, 200
                node.id_data.links.new(value, socket)
                place_above(value.node, [stages[0].parent or stages[0]])
    follow_inputs(material)


def follow_inputs(material: Material) -> None:
    """Brings the fallback values of a material's solids into step with their inputs."""
    live = {node: _means(node) for node in stage_nodes(material.node_tree) if MEANS_KEY in node.node_tree}
    for node, means in live.items():
        for name, mean in means.items():
            links = node.inputs[f"Mean {name}"].links if f"Mean {name}" in node.inputs else ()
            for link in (link for link in links if link.from_node.type in ("RGB", "VALUE")):
                set_value(link.from_socket, mean)
    if live:
        show_means(material, live)


def _add_mean_inputs(group: NodeTree, solid: Solid, options: SolidOptions) -> None:
    """Stores the linear model of the means in the Surface group, and takes their values from new inputs."""
    group[MEANS_KEY] = {
        name.title(): {
            "constant": mean.constant.tolist(),
            "weights": {input_label(options, *key): each.tolist() for key, each in mean.weights.items()},
        }
        for name, mean in linear_means(solid, options).items()
    }
    with fallback_of(group, {}) as (b, values):
        inputs = Node(b, group.nodes.new("NodeGroupInput"))
        for name, kind in (("Color", "NodeSocketColor"), ("Roughness", "NodeSocketFloat")):
            item = group.interface.new_socket(f"Mean {name}", in_out="INPUT", socket_type=kind)
            item.hide_value, item.description = True, "What Blender's own exporters write. It does not render"
            values[name] = inputs[item.identifier]
        for output in inputs.node.outputs:
            output.hide = not any(output == value.output for value in values.values())


def _means(node: Any) -> dict[str, Any]:
    """Evaluates the linear model of a Surface group for the inputs of its node."""
    means = {}
    for name, model in node.node_tree.get(MEANS_KEY, {}).items():
        mean = np.array(model["constant"])
        for label, weight in model["weights"].items():
            if socket := node.inputs.get(label):
                mean = mean + np.array(weight) * _value(socket)
        means[name] = (from_rec709(mean) if len(mean) == 3 else mean).clip(0, 1)
    return means


def _value(socket: Any) -> Any:
    return to_rec709(socket.default_value[:3]) if socket.type == "RGBA" else socket.default_value


def _solid_of(surface: Any, stages: list[Any]) -> tuple[Solid, SolidOptions]:
    """Returns the solid whose inputs these nodes have, and the options that they show."""
    sockets = {each.name: each for node in (*stages, surface) for each in node.inputs if not each.hide_value}

    def shown(options: SolidOptions) -> set[str]:
        return {name for name in options.names() if input_label(options, name) in surface.inputs}

    def text(socket: Any) -> str:
        return f"#{bytes(at_depth(_value(socket)[None, None], np.uint8, color=True).ravel()).hex()}"

    solid = max(SOLIDS.values(), key=lambda each: (len(shown(each.chosen())), -len(each.options.names())))
    options = solid.chosen()
    colors = {name for name in options.names() if options.holds(name) == "color"}
    if not colors <= shown(options) and "paper" in solid.presets:  # The plain formulas have fewer colours.
        options = solid.chosen("paper")
    given: dict[str, Any] = {}
    for name, spec, _ in options.specs():
        socket = sockets.get(input_label(options, name))
        listed = filter(None, (sockets.get(input_label(options, name, place)) for place in range(MAX_COLORS)))
        if options.holds(name) == "colors":
            given[name] = ",".join(map(text, listed))
        elif options.holds(name) == "shares":
            given[name] = ",".join(str(max(each.default_value, 1e-6)) for each in listed)
        elif socket and socket.type == "RGBA":
            given[name] = text(socket)
        elif socket and socket.type == "VALUE" and spec.kind == "float":
            given[name] = float(np.clip(socket.default_value, spec.low, spec.high))
    return solid, dataclasses.replace(options, **given)
