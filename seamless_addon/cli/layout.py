"""`seamless layout`"""

from __future__ import annotations

from typing import Any

from ...core.layout.layout import LayoutOptions
from .. import api
from .arguments import Commands, add_options, command


def add(commands: Commands) -> None:
    parser = command(commands, "layout", run, output="IMAGE")
    parser.add_argument("tileset", metavar="DIR", help="A tile set's folder")
    add_options(parser, LayoutOptions)


def run(tileset: str, output: str, **options: Any) -> None:
    """Lay a set out as one image, as the shader does"""
    height, width = api.layout(tileset, output=output, **options).shape[:2]
    print(f"Wrote {output} ({width}x{height})")
