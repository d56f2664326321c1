"""Finds the images of an artist's material, and tells which map each is by where it leads."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from bpy.types import Material

from ....core.errors import SeamlessError

MASK, OTHER = "mask", "other"

_ROLES = {
    "Base Color": "color",
    "Color": "color",
    "Normal": "normal",
    "Height": "height",
    "Displacement": "height",
    "Roughness": "roughness",
    "Metallic": "metallic",
    "Specular IOR Level": "specular",
    "Emission Color": "emission",
    "Alpha": "alpha",
}
"""By the input at which a path ends. An image with several roles takes the first."""

_ORDER = [*dict.fromkeys(_ROLES.values()), OTHER, MASK]
_MIXES = ("MIX", "MIX_RGB", "MIX_SHADER")
_FLIPS = ("INVERT", "CURVE_RGB", "MATH", "VECT_MATH")


@dataclass(frozen=True, eq=False)
class Found:
    """An image, and the Image Texture nodes that read it at the same coordinates."""

    nodes: list[Any]
    role: str
    flipped: bool
    """Whether the graph seems to take a normal map for DirectX's."""

    @property
    def image(self) -> Any:
        return self.nodes[0].image


def find_layers(material: Material) -> tuple[list[list[Found]], list[str]]:
    """Returns the maps that share coordinates, the chief one first, and a line for each image that stays as
    it is.
    """
    tree = material.node_tree
    used = _upstream(tree.get_output_node(engine) for engine in ("CYCLES", "EEVEE")) if tree else []
    layers: dict[Any, dict[Any, list[Any]]] = {}
    left = []
    for node in used:
        if node.type == "GROUP" and _holds_images(node.node_tree):
            left.append(f'the images in the node group "{node.node_tree.name}" need ungrouping first')
        elif node.type == "TEX_IMAGE" and node.image and not node.mute:
            if reason := _obstacle(node, used):
                left.append(f'image "{node.image.name}" {reason}')
            else:
                layers.setdefault(_coordinates(node), {}).setdefault(node.image, []).append(node)
    kept = []
    for layer in layers.values():
        maps = sorted((_found(nodes, used) for nodes in layer.values()), key=_rank)
        # A mask of another size, or on its own, was painted for the object and is no part of the surface.
        sizes = {tuple(each.image.size) for each in maps if each.role != MASK}
        masks = [each for each in maps if each.role == MASK and tuple(each.image.size) not in sizes]
        left += [f'image "{each.image.name}" is a mask' for each in masks]
        if len(masks) < len(maps):
            kept.append([each for each in maps if each not in masks])
    if not kept:
        cause = left[0] if left else "no Image Texture with an image leads to its output"
        raise SeamlessError(f'material "{material.name}" has nothing to make seamless: {cause}')
    return kept, left


def _rank(found: Found) -> tuple[int, bool]:
    """Ranks the images that are mixed into one input: a colour comes before ambient occlusion."""
    return _ORDER.index(found.role), found.image.colorspace_settings.is_data


def _found(nodes: list[Any], used: list[Any]) -> Found:
    ends = [end for node in nodes for output in node.outputs for end in _ends(output, used)]
    roles = {role for role, _ in ends} or {OTHER}
    if nodes[0].image.colorspace_settings.is_data and len(roles - {MASK}) > 1:
        roles.discard("color")  # Packed, with ambient occlusion in one channel.
    return Found(nodes, min(roles, key=_ORDER.index), ("normal", True) in ends)


def _obstacle(node: Any, used: list[Any]) -> str | None:
    if node.image.source not in ("FILE", "GENERATED"):
        return "has UDIM tiles" if node.image.source == "TILED" else "is no still image"
    if node.projection != "FLAT":
        return f"has {node.projection.title()} projection: set it to Flat, or lay tiles with World mapping"
    if node.extension not in ("REPEAT", "MIRROR"):
        return "does not repeat: set its extension to Repeat"
    if any(role == "baked" for role, _ in _ends(node.outputs["Color"], used)):
        return "holds vectors that were baked for one object"
    return None


def _links(socket: Any) -> list[Any]:
    return [link for link in socket.links if link.is_valid and not link.is_muted and link.to_socket.enabled]


def _upstream(outputs: Any) -> list[Any]:
    nodes = list(dict.fromkeys(filter(None, outputs)))
    for node in nodes:
        sources = (link.from_node for socket in node.inputs for link in _links(socket))
        nodes += [source for source in dict.fromkeys(sources) if source not in nodes]
    return nodes


def _holds_images(tree: Any) -> bool:
    nodes = tree.nodes if tree else ()
    return any(node.type == "TEX_IMAGE" or _holds_images(getattr(node, "node_tree", None)) for node in nodes)


def _ends(start: Any, used: list[Any]) -> Iterator[tuple[str, bool]]:
    """Returns the role at the end of each path from an output, and whether the path may invert a channel."""
    paths: list[tuple[Any, tuple[Any, ...], bool]] = [(start, (), False)]
    for output, groups, flipped in paths:
        for link in _links(output):
            node, socket = link.to_node, link.to_socket
            if not groups and node not in used:
                continue
            if role := _role(node, socket):
                yield role, flipped != (getattr(node, "convention", "") == "DIRECTX")
                continue
            within, onward = groups, list(node.outputs)
            if node.type == "GROUP" and node.node_tree:
                entries = (each for each in node.node_tree.nodes if each.type == "GROUP_INPUT")
                within, onward = (*groups, node), [each for entry in entries for each in entry.outputs]
            elif node.type == "GROUP_OUTPUT" and groups:
                within, onward = groups[:-1], list(groups[-1].outputs)
            if within != groups:
                onward = [each for each in onward if each.identifier == socket.identifier]
            steps = [(each, within, flipped or node.type in _FLIPS) for each in onward]
            paths += [step for step in steps if step not in paths]


def _role(node: Any, socket: Any) -> str | None:
    """Returns the role of an input, or None where the path goes on."""
    if node.mute or node.type in ("GROUP", "GROUP_OUTPUT", "REROUTE"):
        return None
    if node.type == "NORMAL_MAP" and socket.identifier == "Color":
        return "normal" if node.space == "TANGENT" else "baked"
    if node.type == "VECTOR_DISPLACEMENT":
        return "baked"
    if node.type in _MIXES and socket.identifier.startswith("Fac"):
        shaders = [link.from_node.type for each in node.inputs for link in each.links]
        return "alpha" if "BSDF_TRANSPARENT" in shaders else MASK
    ends = ("NORMAL_MAP", "BUMP", "DISPLACEMENT", "OUTPUT_MATERIAL")
    if node.type in ends or any(each.type == "SHADER" for each in node.outputs):
        return OTHER if socket.identifier == "Normal" else _ROLES.get(socket.identifier, OTHER)
    return None


def own_mapping(node: Any) -> tuple[Any, ...]:
    """Returns an Image Texture's built-in mapping: type, location, rotation and scale."""
    mapping = node.texture_mapping
    return mapping.vector_type, tuple(mapping.translation), tuple(mapping.rotation), tuple(mapping.scale)


def _coordinates(node: Any) -> Any:
    return _formula(node.inputs["Vector"]) if _links(node.inputs["Vector"]) else None, own_mapping(node)


def _formula(socket: Any) -> Any:
    """Returns a key that is equal for inputs that get equal values, even from separate copies of a Mapping
    node.
    """
    if not (links := _links(socket)):
        value: Any = getattr(socket, "default_value", None)
        return tuple(value) if hasattr(value, "__len__") else value
    node, output = links[0].from_node, links[0].from_socket
    if node.type == "REROUTE":
        return _formula(node.inputs[0])
    if node.type in ("TEX_COORD", "UVMAP") and output.name == "UV" and not getattr(node, "uv_map", ""):
        return None
    if node.type not in ("MAPPING", "TEX_COORD", "UVMAP") or node.mute:
        return output
    settings = tuple(getattr(node, key, None) for key in ("vector_type", "uv_map", "object"))
    return node.type, output.identifier, settings, tuple(map(_formula, node.inputs))
