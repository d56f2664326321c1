"""`seamless shift`"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ...core.files.description import FILE_NAME
from ...core.solid.flat import ShiftOptions
from ...core.source.options import SourceOptions
from .. import api
from .arguments import Commands, add_options, add_source_arguments, command
from .meter import meter
from .report import report_set


def add(commands: Commands) -> None:
    parser = command(commands, "shift", run, output="DIR")
    add_source_arguments(parser)
    add_options(parser, ShiftOptions)


def run(inputs: list[str], output: str, **options: Any) -> None:
    """Bend an image or a tile set by a fractal shift, keeping it seamless"""
    reading = SourceOptions.pop_from(options)
    if len(inputs) == 1 and Path(inputs[0], FILE_NAME).is_file():
        with meter() as progress:
            tileset = api.shift(inputs[0], output, progress=progress, **options)
        report_set(tileset, output)
    else:
        maps = api.shift_image(inputs, output, report=print, **reading, **options)
        print(f"Wrote {', '.join(maps)} to {output}")
