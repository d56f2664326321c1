"""The command line: `seamless ...` after a pip install, and `blender -c seamless ...`."""

from __future__ import annotations

import io
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from typing import NoReturn

import bpy

from ...core.errors import SeamlessError
from .arguments import Parser

_COMMANDS = ("tile", "pattern", "expand", "shift", "layout", "measure", "apply", "solid")
"""Each is a module here."""


def parser(only: str = "") -> Parser:
    """Returns the parser of all commands, or of `only` one, since importing the others would delay it."""
    top = Parser(prog="seamless", description="Cover any surface with no seam and no visible repeat.")
    commands = top.add_subparsers(title="commands", dest="command", metavar="COMMAND", required=True)
    for name in [only] if only in _COMMANDS else _COMMANDS:
        import_module(f".{name}", __name__).add(commands)
    return top


def main(argv: Sequence[str]) -> int:
    """Runs one command and returns its exit code: 0, 2 for bad input, or 130 when interrupted."""
    for stream in (sys.stdout, sys.stderr):  # A name that the terminal cannot spell must not fail a run.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    stops: list[int] = []
    try:
        arguments = vars(parser(*argv[:1]).parse_args(argv))
        del arguments["command"]
        with _stoppable(stops):
            arguments.pop("run")(**arguments)
    except SystemExit as stop:  # --help
        return int(stop.code or 0)
    except (SeamlessError, OSError) as error:
        # Blender turns an interrupt within one of its operators into that operator's failure.
        return _failed("interrupted", 130) if stops else _failed(_explained(error), 2)
    except MemoryError:
        return _failed("there is not enough memory: ask for a smaller size or fewer variants", 2)
    except KeyboardInterrupt:
        return _failed("interrupted", 130)
    return 0


def run() -> NoReturn:
    """The `seamless` command."""
    code = main(sys.argv[1:])
    if bpy.app.version < (4, 3):  # That wheel can crash as it shuts down.
        sys.stdout.flush()
        os._exit(code)
    sys.exit(code)


@contextmanager
def _stoppable(stops: list[int]) -> Iterator[None]:
    """Makes a signal to end unwind as Ctrl-C does, so that half-written files are removed."""

    def stop(number: int, frame: object) -> None:
        stops.append(number)
        if not isinstance(sys.exception(), KeyboardInterrupt):  # A second Ctrl-C lets the first clear up.
            raise KeyboardInterrupt

    with ExitStack() as restore:
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
            number = getattr(signal, name, None)
            if number is None or (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):
                continue  # Each system lacks one of them, and `nohup` asks to outlive a hangup.
            with suppress(ValueError):  # Only the main thread gets signals.
                restore.callback(signal.signal, number, signal.signal(number, stop) or signal.SIG_DFL)
        yield


def _explained(error: Exception) -> str:
    if isinstance(error, OSError):
        return f"{error.filename or 'a temporary file'} cannot be used: {error.strerror or error}"
    return str(error)


def _failed(message: str, code: int) -> int:
    print("seamless:", " ".join(message.splitlines()), file=sys.stderr)
    return code
