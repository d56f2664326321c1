"""`seamless expand`"""

from __future__ import annotations

from typing import Any

from ...core.generators.quilt.options import ExpandOptions
from .. import api
from .arguments import Commands, add_options, add_source_arguments, command
from .meter import meter
from .tile import add_photo_arguments


def add(commands: Commands) -> None:
    parser = command(commands, "expand", run, output="DIR")
    add_source_arguments(parser)
    add_options(parser, ExpandOptions)
    add_photo_arguments(parser)


def run(inputs: list[str], output: str, **options: Any) -> None:
    """Make a larger image of the same surface"""
    notes: list[str] = []
    with meter() as progress:
        maps = api.expand(inputs, output, progress=progress, report=notes.append, **options)
    height, width = next(iter(maps.values())).shape[:2]
    print(*notes, f"Wrote {', '.join(maps)} at {width}x{height} to {output}", sep="\n")
