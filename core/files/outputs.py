"""Outputs that appear whole or not at all, and never at the cost of a file that is not ours."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import SeamlessError
from .description import FILE_NAME
from .scratch import scratch_in, sweep, sync


def recover(path: str | Path) -> None:
    """Puts back what a killed run had moved out of `path`, and removes what it left there or beside it."""
    target = Path(os.path.realpath(path))
    sweep(target.parent)
    sweep(target)


def check(path: str | Path, *, force: bool, folder: bool, sources: Iterable[str | Path] = ()) -> None:
    """Refuses an output that could not be written. Call it before long work."""
    if not str(path):
        raise SeamlessError("the output has no name")
    with _reported(path):
        target = Path(os.path.realpath(path))
        recover(target)
        if target.exists():
            if not (target.is_dir() if folder else target.is_file()):
                raise SeamlessError(f"{path} exists and is not a {'folder' if folder else 'plain file'}")
            for source in map(Path, sources):
                if source.exists() and target.samefile(source):
                    raise SeamlessError(f"{path} is a source: choose another output")
                if source.is_file() and any(map(target.samefile, (source.parent, source.resolve().parent))):
                    raise SeamlessError(f"{path} holds the source {source.name}: choose another output")
            if not force and (not folder or any(target.iterdir())):
                raise SeamlessError(f"{path} already exists: use --force (Replace, in a panel) to replace it")
        home = next(place for place in (target, *target.parents)[not folder :] if place.exists())
        if not home.is_dir():
            raise SeamlessError(f"{path} cannot be written: {home} is not a folder")
        if not os.access(home, os.W_OK | os.X_OK):
            raise SeamlessError(f"{path} cannot be written: {home} is read-only")


@contextmanager
def new_file(path: str | Path, *, force: bool) -> Iterator[Path]:
    """Yields where to write the file. It takes its name once the block has ended well."""
    check(path, force=force, folder=False)
    target = Path(os.path.realpath(path))
    with _reported(path), scratch_in(target.parent) as scratch:
        part = scratch.path(f"-new{Path(path).suffix}")
        yield part
        scratch.confirm([part])
        check(path, force=force, folder=False)
        part.replace(target)
        sync(target.parent)


@contextmanager
def new_folder(path: str | Path, *, force: bool, stale: Iterable[str] = ()) -> Iterator[Path]:
    """Yields an empty folder to fill. Its files move to `path` once the block has ended well.

    In an existing folder they replace files of the same name. Those named in `stale` go; all others stay.
    """
    check(path, force=force, folder=True)
    target = Path(os.path.realpath(path))
    shut_in = target.exists() and (os.path.ismount(target) or not os.access(target.parent, os.W_OK))
    home = target if shut_in else target.parent
    with _reported(path), scratch_in(home) as scratch:
        part = scratch.path("-new")
        part.mkdir()
        yield part
        scratch.confirm([*part.iterdir(), part])
        if not shut_in:
            check(path, force=force, folder=True)
        if target.exists():
            scratch.merge(target, *_changes(part, target, stale))
        else:
            part.rename(target)
        sync(home)


def _changes(part: Path, target: Path, stale: Iterable[str]) -> tuple[list[str], list[str]]:
    """The names that leave `target`, and those that come."""
    # The description leaves first and comes last, so that no moment shows a set of old and new tiles.
    new = sorted((file.name for file in part.iterdir()), key=lambda name: name == FILE_NAME)
    old = [name for name in dict.fromkeys([*reversed(new), *stale]) if os.path.lexists(target / name)]
    for name in old:
        if (target / name).is_dir():
            raise SeamlessError(f"{target / name} is a folder, and in the way: choose another output")
    return old, new


@contextmanager
def _reported(path: str | Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SeamlessError(f"{path} cannot be written: {error.strerror or error}") from error
