"""Lets one graph do one thing in EEVEE and another in Cycles.

Cycles has no Squeeze node, and drops the link from one. Both flags are constants when a shader is compiled,
so neither engine compiles what a product with its 0 hides. In EEVEE that takes care: a number that is typed
into a socket is a uniform, which no driver can fold, so `1 - in_eevee` is no constant.
"""

from .builder import Builder, Socket
from .versions import has_node


def in_eevee(b: Builder) -> Socket:
    """Returns 1 in EEVEE, and 0 in Cycles."""
    return _flag(b, "CEIL", in_cycles=0).named("In EEVEE")


def in_cycles(b: Builder) -> Socket:
    """Returns 0 in EEVEE, and 1 in Cycles."""
    return _flag(b, "FLOOR", in_cycles=1).named("In Cycles")


def _flag(b: Builder, rounding: str, *, in_cycles: int) -> Socket:
    """Rounds the 0.5 that Squeeze gives at its centre. Cycles rounds the value that the link hides."""
    flag = b.math(rounding, in_cycles if has_node("Squeeze") else 0.5)
    if has_node("Squeeze"):
        centre = b.node("NewGeometry")["Pointiness"]  # A constant in EEVEE.
        half = b.node("Squeeze", {"Value": centre, "Width": centre, "Center": centre})[0]
        b.tree.links.new(half.output, flag.output.node.inputs[0])
    return flag
