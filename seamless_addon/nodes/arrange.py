"""Lays a node tree out from left to right: frame after frame, and in columns within each."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

GAP = 50
ROW_HEIGHT = 22
"""Of a socket. Blender measures a node only when it draws it, so heights are estimates."""

BUTTON_ROWS = {"TEX_IMAGE": 9, "GROUP_INPUT": 0, "GROUP_OUTPUT": 0, "VECT_TRANSFORM": 3}


def arrange(tree: Any) -> None:
    """Nodes must have been made in the order in which values flow, as the builder makes them."""
    sources = defaultdict(list)
    for link in tree.links:
        sources[link.to_node].append(link.from_node)
    blocks: dict[Any, list[Any]] = defaultdict(list)
    for node in tree.nodes:
        if node.type != "FRAME":
            blocks[node.type if node.type in ("GROUP_INPUT", "GROUP_OUTPUT") else node.parent].append(node)
    left = 0.0
    for nodes in blocks.values():
        for column in _columns(nodes, sources):
            top = sum(_height(node) for node in column) / 2
            for node in column:
                node.location = left, top
                top -= _height(node)
            left += max(node.width for node in column) + GAP
        left += 2 * GAP


def _columns(nodes: list[Any], sources: dict[Any, list[Any]]) -> list[list[Any]]:
    """Each node stands just before the first that reads it."""
    steps = dict.fromkeys(nodes, 0)
    for node in reversed(nodes):
        for source in sources[node]:
            if source in steps:
                steps[source] = max(steps[source], steps[node] + 1)
    return [[node for node in nodes if steps[node] == step] for step in range(max(steps.values()), -1, -1)]


def _height(node: Any) -> float:
    rows = 2 + BUTTON_ROWS.get(node.type, 2)
    rows += sum(socket.enabled and not socket.hide for socket in node.outputs)
    for socket in node.inputs:
        if socket.enabled and not socket.hide:
            rows += 4 if socket.type == "VECTOR" and not (socket.is_linked or socket.hide_value) else 1
    return rows * ROW_HEIGHT
