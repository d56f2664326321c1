"""The command line: `seamless ...` after a pip install, and `blender -c seamless ...`."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

import bpy

from ...core.errors import SeamlessError
from . import apply, expand, layout, measure, pattern, shift, solid, tile
from .arguments import Parser

_COMMANDS = (tile, pattern, expand, shift, layout, measure, apply, solid)


def main(argv: Sequence[str]) -> int:
    """Runs one command and returns its exit code: 0, 2 for bad input, or 130 when interrupted."""
    parser = Parser(prog="seamless", description="Cover any surface with no seam and no visible repeat.")
    commands = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.add(commands)
    try:
        arguments = vars(parser.parse_args(argv))
        del arguments["command"]
        arguments.pop("run")(**arguments)
    except SystemExit as stop:  # --help
        return int(stop.code or 0)
    except SeamlessError as error:
        return _failed(str(error), 2)
    except MemoryError:
        return _failed("there is not enough memory: ask for a smaller size or fewer variants", 2)
    except KeyboardInterrupt:
        return _failed("interrupted", 130)
    return 0


def run() -> NoReturn:
    """The `seamless` command."""
    # Being told to end unwinds as Ctrl-C does, so that half-written files are removed.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    code = main(sys.argv[1:])
    if bpy.app.version < (4, 3):  # That wheel can crash as it shuts down.
        sys.stdout.flush()
        os._exit(code)
    sys.exit(code)


def _failed(message: str, code: int) -> int:
    print("seamless:", " ".join(message.splitlines()), file=sys.stderr)
    return code
