"""From maps to a surface: the group outputs that a Principled BSDF wants, and the BSDF itself."""

from __future__ import annotations

from collections.abc import Mapping

from ..builder import Builder, Socket
from ..engine import in_eevee
from .atlas import SLOPE
from .projection import FlatProjection, Projection

PLAIN_OUTPUTS = {
    "metallic": "Metallic",
    "roughness": "Roughness",
    "alpha": "Alpha",
    "specular": "Specular",
    "emission": "Emission",
    "height": "Height",
}

DEFAULT_COLOR = (0.8, 0.8, 0.8)


def surface_outputs(
    b: Builder, maps: Mapping[str, Socket], projection: Projection, *, height: str, depth: float
) -> dict[str, Socket]:
    """Adds the inputs that these maps need to the group. `depth` is in scene units."""
    outputs = {"Color": maps["color"]} if "color" in maps else {}
    if "ao" in maps:
        with b.frame("Ambient occlusion"):
            strength = _factor(b, "AO Strength", 1, "How much the ambient occlusion map darkens the colour")
            outputs["Color"] = (maps["ao"] * strength + (1 - strength)) * maps.get("color", DEFAULT_COLOR)
    outputs |= {output: maps[key] for key, output in PLAIN_OUTPUTS.items() if key in maps}
    if "normal" in maps:
        with b.frame("Normal map"):
            strength = b.input(
                "Normal Strength", default_value=1, min_value=0, max_value=10, description="Of the normal map"
            )
            outputs["Normal"] = projection.normal(maps["normal"], strength)
    if "height" in maps and height != "none":
        with b.frame("Height"):
            outputs |= _relief(b, maps, outputs.get("Normal"), projection, height, depth)
    return outputs


def _relief(
    b: Builder,
    maps: Mapping[str, Socket],
    normal: Socket | None,
    projection: Projection,
    height: str,
    depth: float,
) -> dict[str, Socket]:
    metres = b.input(
        "Depth",
        subtype="DISTANCE",
        default_value=depth,
        min_value=0,
        description="From black to white in the height map",
    )
    if height == "bump":
        smooth = normal or b.node("NewGeometry")["Normal"]
        return {"Normal": (abs(metres) > 0).either(_bumped(b, maps, smooth, projection, metres), smooth)}
    midlevel = _factor(b, "Midlevel", 0.5, "The height at which the surface stays where it is")
    inputs = {"Height": maps["height"], "Midlevel": midlevel, "Scale": metres}
    return {"Displacement": b.node("Displacement", inputs, space="WORLD")[0]}


def _bumped(
    b: Builder, maps: Mapping[str, Socket], normal: Socket, projection: Projection, metres: Socket
) -> Socket:
    inputs = {"Height": maps["height"], "Distance": projection.bump_distance(metres), "Normal": normal}
    bump = b.node("Bump", inputs)[0]
    if not isinstance(projection, FlatProjection):
        return bump
    # Cycles copies all that feeds a Bump node's Height, the choice of tile too. The slope needs no copies.
    tilted = projection.tilted(normal, maps[SLOPE] * metres)
    eevee = in_eevee(b)
    return bump.named("Bump in EEVEE") * eevee + tilted.named("Bump in Cycles") * (1 - eevee)


def _factor(b: Builder, name: str, default: float, description: str) -> Socket:
    return b.input(
        name, subtype="FACTOR", default_value=default, min_value=0, max_value=1, description=description
    )
