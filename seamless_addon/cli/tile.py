"""`seamless tile`"""

from __future__ import annotations

from typing import Any

from ...core.methods import METHODS
from ...core.photo.options import PhotoOptions
from ...core.set_options import SetOptions
from .. import api
from .arguments import Parser, add_options, add_source_arguments, command
from .meter import meter
from .report import report_set


def add(commands: Any) -> None:
    parser = command(commands, "tile", run, output="DIR")
    add_source_arguments(parser)
    parser.add_argument(
        "--method",
        choices=tuple(METHODS),
        help="How tiles are made (default: quilt). With cooccurrence, the default symmetry is translate",
    )
    add_options(parser, SetOptions)
    for name, method in METHODS.items():
        group: Any = parser.add_argument_group(f"with --method {name}")
        add_options(group, method.own)
    add_photo_arguments(parser)


def add_photo_arguments(parser: Parser) -> None:
    group: Any = parser.add_argument_group("for a photo as it was taken")
    group.add_argument("--mask", metavar="IMAGE", help="White, or opaque, where nothing must be copied")
    add_options(group, PhotoOptions)


def run(inputs: list[str], output: str, **options: Any) -> None:
    """Make a tile set from a photo or a PBR set"""
    with meter() as progress:
        tileset = api.tile(inputs, output, progress=progress, **options)
    report_set(tileset, output)
