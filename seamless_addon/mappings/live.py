"""What a material's live inputs come to, for all that must agree with its nodes."""

from __future__ import annotations

from typing import Any

from ...core.limits import MAX_SCALE, MIN_SCALE
from ...core.mapping.placement import Placement
from ..nodes.tiles.placement import BUILT_KEY
from ..nodes.tiles.record import atlas_of, group_node, live_inputs


def built_size(material: Any) -> tuple[float, float] | None:
    """Scale and Size as they were built. A material with no Size input has none."""
    built = group_node(material).node_tree.get(BUILT_KEY)
    return (built[0], built[1]) if built else None


def unit_length(material: Any) -> float:
    """Of the mapping's unit, in scene units."""
    scale, size = built_size(material) or (1, 1)
    return scale * size


def live_scale(material: Any) -> float:
    """Cells across the mapping's unit, by Scale and Size together."""
    live, built = live_inputs(material), built_size(material)
    scale = live["Scale"] * (built[1] / max(live.get("Size", built[1]), 1e-9) if built else 1)
    return min(max(scale, MIN_SCALE), MAX_SCALE)


def placement_of(material: Any, copy: int) -> Placement:
    """Returns the placement on the object or the instance that draws the number `copy`."""
    live: dict[str, Any] = live_inputs(material)
    (x, y, _), (width, height) = live.get("Offset", (0, 0, 0)), atlas_of(material).cell_size
    offset = complex(x, y) / unit_length(material)
    return Placement(
        live_scale(material), live.get("Rotation", 0), offset, width / height, _copy(material, copy)
    )


def seed_of(material: Any, copy: int) -> int:
    return int(live_inputs(material)["Seed"]) + _copy(material, copy)


def _copy(material: Any, copy: int) -> int:
    return copy if live_inputs(material).get("Vary Copies") else 0
