"""Writes the page of all options, from the command line's parser.

Usage: python scripts/options_page.py FILE
"""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from seamless_textures.seamless_addon import cli

INTRODUCTION = """\
# Options

Every option of every [command](command-line.md). The [api](api.md) and the operators take the same names,
with `_` for `-`. A switch is turned off by `--no-` before its name. A preset changes the defaults.

`scripts/options-page` writes this page from the command line's own help: edit the option, not the page.
"""
HELP = re.compile(r"(.*?)(?: \(default: ([^()]*)\))?", re.DOTALL)


def page() -> str:
    return "\n".join([INTRODUCTION, *map(section, commands(cli.parser()))])


def commands(parser: argparse.ArgumentParser) -> Iterator[argparse.ArgumentParser]:
    """Those that can be run: `pattern stamps`, but not `pattern`."""
    groups = [action for action in parser._actions if isinstance(action, argparse._SubParsersAction)]
    if not groups:
        yield parser
    for group in groups:
        for command in group.choices.values():
            yield from commands(command)


def section(command: argparse.ArgumentParser) -> str:
    rows = "".join(row(action) for action in command._actions if action.dest != "help")
    head = "| Option | Takes | Default | Meaning |\n|---|---|---|---|\n"
    return f"## {command.prog}\n\n{command.description}.\n\n{head}{rows}"


def row(action: argparse.Action) -> str:
    parts = HELP.fullmatch((action.help or "").replace("%%", "%"))
    assert parts
    meaning, default = parts.groups("")
    values = list(action.choices or str(action.metavar or action.dest.upper()).split("|"))
    takes = ", ".join(f"`{value}{'...' if action.nargs == '+' else ''}`" for value in values)
    if not action.option_strings:
        cells = [takes, "", default, meaning]
    else:
        flag = next(flag for flag in action.option_strings if flag.startswith("--"))
        cells = [f"`{flag}`", "" if action.nargs == 0 else takes, default, meaning]
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |\n"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    Path(sys.argv[1]).write_text(page(), encoding="utf-8")
