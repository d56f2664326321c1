"""Lays a node tree out from left to right: frames as wholes, and the nodes within each, in columns."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean
from typing import Any, NamedTuple

from bpy.types import NodeTree

from .versions import find_socket

GAP = 50
ROW_HEIGHT = 22
"""Of a socket. Blender measures a node only when it draws it, so heights are estimates."""

BUTTON_ROWS = {
    "TEX_IMAGE": 9,
    "GROUP_INPUT": 0,
    "GROUP_OUTPUT": 0,
    "VECT_TRANSFORM": 4,
    "VECT_MATH": 1,
    "COMBXYZ": 0,
    "SEPXYZ": 0,
    "GROUP": 1,
    "VALTORGB": 7,
    "MIX": 4,
    "MAP_RANGE": 4,
    "TEX_NOISE": 4,
    "TEX_VORONOI": 5,
    "ATTRIBUTE": 3,
    "NORMAL_MAP": 3,
    "VECTOR_ROTATE": 3,
}
_PRINCIPLED_ROWS = 17
"""With its panels closed, as they are at first."""

_MARGIN, _TITLE = 30, 30
"""What a frame adds around its nodes, and further above them."""

_LETTER = 7.5


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    def overlaps(self, other: Box) -> bool:
        across = self.left < other.left + other.width and other.left < self.left + self.width
        return across and self.top - self.height < other.top and other.top - other.height < self.top


def arrange(tree: NodeTree) -> None:
    """Frames must not nest. Each gets a Group Input of its own, which saves the longest links."""
    _share_out_inputs(tree)
    links = [(link.from_node, link.to_node) for link in tree.links]
    blocks: dict[Any, list[Any]] = defaultdict(list)
    for node in tree.nodes:
        if node.type != "FRAME":
            blocks[node.parent or node].append(node)
            node.width = max(node.width, min(_LETTER * len(node.label) + 40, 280))
    for frame in [node for node in tree.nodes if node.type == "FRAME" and node not in blocks]:
        tree.nodes.remove(frame)
    within: dict[Any, Box] = {}
    bounds = {}
    for block, nodes in blocks.items():
        boxes = _laid({node: (node.width, _height(node)) for node in nodes}, links)
        within |= boxes
        bounds[block] = _framed(boxes.values(), block.label) if block.type == "FRAME" else boxes[block]
    between = [(source.parent or source, reader.parent or reader) for source, reader in links]
    for block, box in _laid({block: box[2:] for block, box in bounds.items()}, between).items():
        if block.type == "FRAME":
            block.location = 0, 0
        for node in blocks[block]:
            node.location = (
                box.left + within[node].left - bounds[block].left,
                box.top + within[node].top - bounds[block].top,
            )


def box_of(node: Any) -> Box:
    """Returns where a node or a frame lies in its tree."""
    children = [each for each in node.id_data.nodes if each.parent == node] if node.type == "FRAME" else []
    if children:
        return _framed(map(box_of, children), node.label)
    left, top, parent = node.location.x, node.location.y, node.parent
    while parent:
        left, top, parent = left + parent.location.x, top + parent.location.y, parent.parent
    return Box(left, top, node.width, node.height if node.type == "FRAME" else _height(node))


def place_above(node: Any, others: Sequence[Any]) -> None:
    """Moves a node, and no other, to the nearest free place above `others`."""
    taken = [box_of(each) for each in node.id_data.nodes if each != node]
    start = max(map(box_of, others), key=lambda box: box.top)
    box = Box(start.left, start.top, node.width, _height(node) + GAP)
    while any(map(box.overlaps, taken)):
        box = box._replace(top=box.top + ROW_HEIGHT)
    node.location = box.left, box.top


def _share_out_inputs(tree: Any) -> None:
    """Settings move to where they are used. Inputs that only take links stay at the left."""
    originals = [node for node in tree.nodes if node.type == "GROUP_INPUT" and not node.parent]
    settings = {item.identifier for item in tree.interface.items_tree if not item.hide_value}
    moves = [
        (link.from_socket.identifier, link.to_socket)
        for link in tree.links
        if link.from_node in originals and link.to_node.parent and link.from_socket.identifier in settings
    ]
    copies: dict[Any, Any] = {}
    for identifier, socket in moves:
        frame = socket.node.parent
        if frame not in copies:
            copies[frame] = tree.nodes.new("NodeGroupInput")
            copies[frame].parent, copies[frame].select = frame, False
        tree.links.new(find_socket(copies[frame].outputs, identifier), socket)
    for node in [*copies.values(), *originals] if copies else ():
        for output in node.outputs:
            output.hide = not output.is_linked
        if all(output.hide for output in node.outputs):
            tree.nodes.remove(node)


def _framed(boxes: Iterable[Box], label: str) -> Box:
    lefts, tops, rights, bottoms = zip(
        *((box.left, box.top, box.left + box.width, box.top - box.height) for box in boxes), strict=True
    )
    width, height = max(rights) - min(lefts) + 2 * _MARGIN, max(tops) - min(bottoms) + 2 * _MARGIN
    title = _TITLE if label else 0
    return Box(min(lefts) - _MARGIN, max(tops) + _MARGIN + title, width, height + title)


def _laid(sizes: Mapping[Any, Sequence[float]], links: Iterable[tuple[Any, Any]]) -> dict[Any, Box]:
    """Lays items out, so that each stands just before the first that reads it, as level with its readers as
    fits.
    """
    readers: dict[Any, list[Any]] = {item: [] for item in sizes}
    for source, reader in links:
        if source in sizes and reader in sizes and source != reader:
            readers[source].append(reader)
    steps: dict[Any, int] = {}

    def step(item: Any) -> int:
        if item not in steps:
            steps[item] = 0  # Frames may feed each other.
            steps[item] = max((step(reader) + 1 for reader in readers[item]), default=0)
        return steps[item]

    columns: dict[int, list[Any]] = defaultdict(list)
    for item in reversed(list(sizes)):
        columns[step(item)].insert(0, item)
    boxes: dict[Any, Box] = {}
    right = 0.0
    for _, column in sorted(columns.items()):
        wanted = {}
        for item in column:
            levels = [boxes[each].top - boxes[each].height / 2 for each in readers[item] if each in boxes]
            wanted[item] = fmean(levels or [0])
        column.sort(key=lambda item: -round(wanted[item]))
        tops = _stacked(
            [wanted[item] + sizes[item][1] / 2 for item in column], [sizes[item][1] for item in column]
        )
        for item, top in zip(column, tops, strict=True):
            boxes[item] = Box(right - sizes[item][0], top, *sizes[item])
        right -= max(sizes[item][0] for item in column) + GAP
    return boxes


def _stacked(wanted: list[float], heights: list[float]) -> list[float]:
    """Returns the tops nearest to those wanted at which nothing overlaps, pooling neighbours that collide."""
    above = [sum(heights[:place]) + place * GAP / 2 for place in range(len(heights))]
    pools: list[list[float]] = []
    for top, offset in zip(wanted, above, strict=True):
        pools.append([top + offset])
        while len(pools) > 1 and fmean(pools[-1]) > fmean(pools[-2]):
            pools[-2:] = [pools[-2] + pools[-1]]
    levels = [fmean(pool) for pool in pools for _ in pool]
    return [level - offset for level, offset in zip(levels, above, strict=True)]


def _height(node: Any) -> float:
    if node.type == "BSDF_PRINCIPLED":
        return _PRINCIPLED_ROWS * ROW_HEIGHT
    rows = 2 + BUTTON_ROWS.get(node.type, 2)
    rows += sum(socket.enabled and not socket.hide for socket in node.outputs)
    for socket in node.inputs:
        if socket.enabled and not socket.hide:
            rows += 4 if socket.type == "VECTOR" and not (socket.is_linked or socket.hide_value) else 1
    return rows * ROW_HEIGHT
