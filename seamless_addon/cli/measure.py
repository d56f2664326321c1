"""`seamless measure`"""

from __future__ import annotations

import dataclasses
import json

from ...core.measure.report import LABELS
from .. import api
from .arguments import Commands, command


def add(commands: Commands) -> None:
    parser = command(commands, "measure", run, output="")
    parser.add_argument("tileset", metavar="DIR", help="A tile set's folder")
    parser.add_argument("--source", metavar="IMAGE", help="The image or PBR folder to compare sharpness with")
    parser.add_argument("--json", dest="as_json", action="store_true", help="Print one JSON object")


def run(tileset: str, source: str | None = None, as_json: bool = False) -> None:
    """Measure a set's seams, repetition and sharpness, and say how to better them"""
    found = api.measure(tileset, source)
    if as_json:
        print(json.dumps(dataclasses.asdict(found), indent=2, allow_nan=False))
        return
    for name, value in found.figures().items():
        label, scale = LABELS[name]
        print(f"{label:<17}{value:5.2f}  ({scale})")
    print("", *(found.advice.values() or ["Nothing to mend."]), sep="\n")
