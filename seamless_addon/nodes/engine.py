"""Lets one graph do one thing in EEVEE and another in Cycles."""

from .builder import Builder, Socket
from .versions import has_node


def in_eevee(b: Builder) -> Socket:
    """1 in EEVEE, and a constant 0 in Cycles, which has no Squeeze node and drops the link from it."""
    if not has_node("Squeeze"):
        return b.math("ADD", 1, 0)
    return (b.node("Squeeze", {"Value": 10, "Width": 1, "Center": 0})[0] > 0.75).named("In EEVEE")
