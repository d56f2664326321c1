"""Command-line arguments, made from the same option classes as the panels."""

from __future__ import annotations

import argparse
import glob
import os
import re
from collections.abc import Callable, Container
from contextlib import suppress
from typing import Any, NoReturn, TypeAlias

from ...core.errors import SeamlessError
from ...core.options import Options, Spec, checked, parse_size
from ...core.source.options import SourceOptions


class Parser(argparse.ArgumentParser):
    """Reports a wrong argument as any other bad input: in one line."""

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self._negative_number_matcher = re.compile(r"^-\.?\d")  # So that -1,0.5 is a value, and no flag.

    def error(self, message: str) -> NoReturn:
        raise SeamlessError(f"{message} (see {self.prog} --help)")


Commands: TypeAlias = "argparse._SubParsersAction[Parser]"
"""What a command is added to: the result of `add_subparsers`."""


class Expanded(argparse.Action):
    """Expands patterns such as `*.png`, which Windows' shells leave to the program."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: Any,
        option_string: str | None = None,
    ) -> None:
        def found(text: str) -> list[str]:
            pattern = text.replace("[", "[[]")
            return [text] if os.path.lexists(text) else sorted(glob.glob(pattern)) or [text]  # noqa: PTH207

        setattr(namespace, self.dest, [path for text in values for path in found(text)])


def command(
    commands: Commands, name: str, run: Callable[..., None], *, output: str, summary: str = ""
) -> Parser:
    """Adds a command that writes `output`. `run` gets its arguments, and its docstring is the help."""
    summary = summary or (run.__doc__ or "").strip()
    parser = commands.add_parser(name, help=summary, description=summary, argument_default=argparse.SUPPRESS)
    parser.set_defaults(run=run)
    if output:
        parser.add_argument("-o", "--output", required=True, metavar=output, help="Where to write")
        parser.add_argument("--force", action="store_true", default=False, help="Replace an existing output")
    return parser


def add_source_arguments(parser: Parser) -> None:
    parser.add_argument(
        "inputs",
        nargs="+",
        action=Expanded,
        metavar="INPUT",
        help="A photo or several of one surface, the maps of a set, a folder or a zip",
    )
    add_options(parser, SourceOptions, only=set(SourceOptions.names()) - {"map"})
    spec = next(spec for name, spec, _ in SourceOptions.specs() if name == "map")
    text = f"{spec.help}. It may be given several times"
    parser.add_argument("--map", action="append", metavar="ROLE=FILE[:CHANNEL]", help=text)


def add_options(parser: Parser, *classes: type[Options], only: Container[str] | None = None) -> None:
    """Adds a flag for each option. Of several options with one name, the first is described."""
    added = set()
    for name, spec, default in (entry for options in classes for entry in options.specs()):
        if name in added or (only is not None and name not in only):
            continue
        added.add(name)
        flag = "--" + name.replace("_", "-")
        text = f"{spec.help} (default: {_shown(default)})".replace("%", "%%")
        if spec.kind == "bool":
            parser.add_argument(flag, action=argparse.BooleanOptionalAction, help=text)
        else:
            metavar = {"int": "N", "float": "X", "size": "N|WxH", "text": "TEXT", "image": "IMAGE"}.get(
                spec.kind, "|".join(spec.choices)
            )
            parser.add_argument(flag, type=_reader(flag, spec), metavar=metavar, help=text)


def _shown(default: object) -> str:
    if isinstance(default, tuple):
        return "x".join(map(str, default))
    return "automatic" if default is None else str(default).lower()


def _fraction(text: str) -> float:
    """Reads 0.25, 1/4 or 25%."""
    if text.endswith("%"):
        return float(text[:-1]) / 100
    above, _, below = text.partition("/")
    return float(above) / float(below or 1)


def _reader(flag: str, spec: Spec) -> Callable[[str], object]:
    def read(text: str) -> object:
        try:
            value: object = text
            if spec.kind == "size":
                value = parse_size(text, flag)
            elif spec.kind in ("int", "float"):
                with suppress(ValueError, ZeroDivisionError):
                    value = int(text) if spec.kind == "int" else _fraction(text)
            return checked(flag, value, spec)
        except SeamlessError as error:
            raise argparse.ArgumentError(None, str(error)) from None

    return read
