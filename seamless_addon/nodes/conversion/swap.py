"""Puts a group in the place of Image Texture nodes, and them back. They stay in the tree, unlinked."""

from __future__ import annotations

import uuid
from collections.abc import Mapping
from typing import Any

from bpy.types import NodeLink

from ..arrange import place_above
from ..fallback import show_means

STANDS_FOR = "seamless_stands_for"
"""The custom property of the group node: for each Image Texture's tag, its image, outputs and links."""

_TAG = "seamless_original"
"""The custom property by which an Image Texture is found again, whatever it is called by then."""


def stand_ins(material: Any) -> list[Any]:
    """Returns the group nodes that stand in for a material's images."""
    tree = material and material.node_tree
    return [node for node in (tree.nodes if tree else ()) if STANDS_FOR in node]


def images_stood_for(stand_in: Any) -> dict[str, Any]:
    """Returns the artist's images that are still in the file, by the names of the stand-in's outputs."""
    names = {output.identifier: output.name.removesuffix(" Alpha") for output in stand_in.outputs}
    entries = (entry for entry in stand_in[STANDS_FOR].values() if entry.get("image"))
    return {
        names[key]: entry["image"] for entry in entries for key in entry["outputs"].values() if key in names
    }


def swap_in(material: Any, group: Any, names: Mapping[str, list[str]]) -> None:
    """Puts a group in the images' place.

    `names` gives, for each of the group's outputs, the Image Texture nodes that it stands for.
    """
    tree = material.node_tree
    originals = [tree.nodes[name] for each in names.values() for name in each]
    active = tree.nodes.active
    stand_in = tree.nodes.new("ShaderNodeGroup")
    stand_in.node_tree, stand_in.label, stand_in.width, stand_in.select = group, "Seamless Tiles", 240, False
    tree.nodes.active = active
    for link in originals[0].inputs["Vector"].links:
        tree.links.new(link.from_socket, stand_in.inputs["Vector"]).is_muted = link.is_muted
    record = {}
    for key, each in names.items():
        for node in map(tree.nodes.get, each):
            node[_TAG] = uuid.uuid4().hex
            outputs = {}
            fed: dict[str, str] = {}
            for output in node.outputs:
                if output.is_linked:
                    ours = stand_in.outputs[key if output.name == "Color" else f"{key} Alpha"]
                    outputs[output.name] = ours.identifier
                    for link in output.links:
                        fed[str(len(fed))] = _address(link)
                        _move(tree, link, ours)
            record[node[_TAG]] = {"image": node.image, "outputs": outputs, "fed": fed}
    stand_in[STANDS_FOR] = record
    place_above(stand_in, originals)
    show_means(material)


def swap_out(tree: Any, stand_in: Any) -> None:
    """Gives the image back to whatever the group feeds now, so the artist's later changes stay."""
    sources: dict[str, list[tuple[Any, list[str]]]] = {}
    for tag, entry in stand_in[STANDS_FOR].items():
        node = next((each for each in tree.nodes if each.get(_TAG) == tag), None)
        if node:
            del node[_TAG]
        else:
            node = _remade(tree, stand_in, entry.get("image"))
        for name, identifier in entry["outputs"].items():
            sources.setdefault(identifier, []).append((node.outputs[name], list(entry["fed"].values())))
    for output in stand_in.outputs:
        if choices := sources.get(output.identifier):
            for link in output.links:
                _move(tree, link, next((own for own, fed in choices if _address(link) in fed), choices[0][0]))
    tree.nodes.remove(stand_in)


def _remade(tree: Any, stand_in: Any, image: Any) -> Any:
    """Makes an Image Texture anew that the artist has deleted as unused."""
    node = tree.nodes.new("ShaderNodeTexImage")
    node.image = image
    place_above(node, [stand_in])
    for link in stand_in.inputs[0].links if stand_in.inputs else ():
        tree.links.new(link.from_socket, node.inputs["Vector"])
    return node


def _address(link: NodeLink) -> str:
    return f"{link.to_node.name}/{link.to_socket.identifier}"


def _move(tree: Any, link: Any, source: Any) -> None:
    muted = link.is_muted
    tree.links.new(source, link.to_socket).is_muted = muted
