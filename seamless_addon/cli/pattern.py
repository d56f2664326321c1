"""`seamless pattern`"""

from __future__ import annotations

from typing import Any

from ...core.patterns.catalogue import PATTERNS
from .. import api
from .arguments import Commands, add_options, command
from .meter import meter
from .report import report_set


def add(commands: Commands) -> None:
    parent = command(commands, "pattern", run, output="")
    kinds = parent.add_subparsers(title="patterns", dest="kind", metavar="PATTERN", required=True)
    for kind, pattern in PATTERNS.items():
        parser = command(kinds, kind, run, output="DIR", summary=pattern.summary)
        parser.add_argument("--preset", choices=pattern.presets, help="A look, which other options override")
        if pattern.takes_images:
            parser.add_argument(
                "--image",
                dest="images",
                action="extend",
                nargs="+",
                metavar="FILE",
                help="Images with alpha to stamp, or a folder of them",
            )
        add_options(parser, pattern.options)


def run(kind: str, output: str, **options: Any) -> None:
    """Make a tile set from a pattern"""
    with meter() as progress:
        tileset = api.pattern(kind, output, progress=progress, **options)
    report_set(tileset, output)
