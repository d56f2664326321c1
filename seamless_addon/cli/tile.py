"""`seamless tile`"""

from __future__ import annotations

import sys
from typing import Any

from ...core.errors import SeamlessError
from ...core.generators.catalogue import AUTOMATIC, GENERATORS
from ...core.maps import choices
from ...core.set_options import SetOptions
from ...core.source.photo.options import PhotoOptions
from .. import api
from ..api.batches import Outcome, holds_many
from .arguments import Commands, Parser, add_options, add_source_arguments, command
from .meter import clear, meter
from .report import report_set


def add(commands: Commands) -> None:
    parser = command(commands, "tile", run, output="DIR")
    add_source_arguments(parser)
    parser.add_argument(
        "--method",
        choices=tuple(GENERATORS),
        help="How tiles are made (default: auto, which takes what is most like the source). "
        "With cooccurrence, the default symmetry is translate",
    )
    add_options(parser, GENERATORS[AUTOMATIC].options, only=SetOptions.names())
    for name, generator in GENERATORS.items():
        group: Any = parser.add_argument_group(f"with --method {name}")
        add_options(group, generator.own)
    add_photo_arguments(parser)


def add_photo_arguments(parser: Parser) -> None:
    group: Any = parser.add_argument_group("for a photo as it was taken")
    group.add_argument("--mask", metavar="IMAGE", help="White, or opaque, where nothing must be copied")
    add_options(group, PhotoOptions)


def run(inputs: list[str], output: str, **options: Any) -> None:
    """Make a tile set from photos of one surface or a PBR set, or one from each in a folder of many"""
    # Files that are given a role are of one set, whatever they are called.
    named = any(choice.role and choice.file for choice in choices.parse(options.get("map", ())))
    if not named and holds_many(inputs, mask=options.get("mask")):
        _run_each(inputs, output, options)
        return
    with meter() as progress:
        tileset = api.tile(inputs, output, progress=progress, **options)
    report_set(tileset, output)


def _run_each(inputs: list[str], output: str, options: dict[str, Any]) -> None:
    with meter() as progress:
        outcomes = api.tile_each(inputs, output, progress=progress, report=_report, **options)
    if failed := sum(outcome.error is not None for outcome in outcomes):
        raise SeamlessError(f"{failed} of {len(outcomes)} sets were not made")
    print(f"Wrote {len(outcomes)} sets to {output}")


def _report(outcome: Outcome) -> None:
    clear()
    if outcome.error:
        print(f"seamless: {outcome.name}:", *outcome.error.splitlines(), file=sys.stderr, flush=True)
    else:
        print(f"Wrote {outcome.folder}", *outcome.notes, sep="\n  ", flush=True)
