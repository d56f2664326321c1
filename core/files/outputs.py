"""Outputs that appear whole or not at all, and never at the cost of a file that is not ours."""

from __future__ import annotations

import errno
import os
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import SeamlessError
from .description import FILE_NAME
from .scratch import Scratch, scratch_in, sweep, sync, try_writing
from .system import fault_on_windows, is_held, patiently, real

_MAX_PATH, _SCRATCH_LENGTH = 260, 56
"""Windows' limit unless long paths are enabled, and what hidden work adds to the path of its folder."""
_LITTLE_ROOM = 32 << 20


@dataclass(frozen=True)
class _Hold:
    """Finished outputs that wait under their hidden names."""

    announce: Callable[[Path], None]
    scratches: ExitStack
    parts: dict[Path, Path] = field(default_factory=dict)
    placings: list[Callable[[], None]] = field(default_factory=list)

    def add(self, target: Path, part: Path, place: Callable[[], None], scratch: ExitStack) -> None:
        self.scratches.push(scratch)
        self.parts[target] = part
        self.placings.append(place)


_holds: list[_Hold] = []


@contextmanager
def held_back(announce: Callable[[Path], None] = lambda target: None) -> Iterator[dict[Path, Path]]:
    """Holds back the outputs that are finished within this block, until all of it has ended well.

    Yields a dict that gives each such output's hidden place. `announce` is told of an output before anything
    is written for it, so that another process can `recover` it if this one is killed.
    """
    with ExitStack() as scratches:
        _holds.append(hold := _Hold(announce, scratches))
        try:
            yield hold.parts
        finally:
            _holds.pop()
        for place in hold.placings:
            place()


def location(path: Path) -> Path:
    """Returns where an output can be read now: at its hidden place while it is held back."""
    return _holds[-1].parts.get(real(path), path) if _holds else path


def recover(path: str | Path) -> None:
    """Puts back what a killed run had moved out of `path`, and removes what it left there or beside it."""
    target = real(path)
    sweep(target.parent)
    sweep(target)


def check(path: str | Path, *, force: bool, folder: bool, sources: Iterable[str | Path] = ()) -> None:
    """Refuses an output that could not be written. Call it before long work."""
    if not str(path):
        raise SeamlessError("the output has no name")
    if sys.platform == "win32" and (fault := fault_on_windows(path)):
        raise SeamlessError(f"{path} cannot be written: {fault}")
    with _reported(path):
        target = real(path)
        recover(target)
        if target.exists():
            if not (target.is_dir() if folder else target.is_file()):
                raise SeamlessError(f"{path} exists and is not a {'folder' if folder else 'plain file'}")
            for source in map(Path, sources):
                if source.exists() and target.samefile(source):
                    raise SeamlessError(f"{path} is a source: choose another output")
                if source.is_file() and any(map(target.samefile, (source.parent, real(source).parent))):
                    raise SeamlessError(f"{path} holds the source {source.name}: choose another output")
            if not force and (not folder or any(target.iterdir())):
                raise SeamlessError(f"{path} already exists: use --force (Replace, in a panel) to replace it")
        if fault := _obstacle(target, folder=folder):
            raise SeamlessError(f"{path} cannot be written: {fault}")


def _obstacle(target: Path, *, folder: bool) -> str | None:
    home = next((place for place in (target, *target.parents)[not folder :] if place.exists()), None)
    if home is None:
        return f"there is no drive {target.drive}"
    if not home.is_dir():
        return f"{home} is not a folder"
    if not _writable(home):
        return f"{home} is read-only"
    if sys.platform == "win32":
        if target.is_file() and not os.access(target, os.W_OK):
            return "it is read-only"
        if (length := len(str(target)) + _SCRATCH_LENGTH) >= _MAX_PATH:
            try:
                try_writing(home, length)
            except OSError:
                return "the path is too long: choose a shorter one, or enable long paths in Windows"
    return None


def _writable(folder: Path) -> bool:
    try:
        try_writing(folder)
    except OSError as error:
        if isinstance(error, PermissionError) or error.errno == errno.EROFS:
            return False
        raise
    return True


@contextmanager
def new_file(path: str | Path, *, force: bool) -> Iterator[Path]:
    """Yields where to write the file. It takes its name once the block has ended well."""
    check(path, force=force, folder=False)
    target = real(path)

    def place() -> None:
        check(path, force=force, folder=False)
        with _reported(path), _never_lost(path, scratch, part, target):
            patiently(part.replace, target)
        sync(target.parent)

    with _hold_for(target) as hold, _reported(path), ExitStack() as unfinished:
        scratch = unfinished.enter_context(scratch_in(target.parent))
        part = scratch.path(f"-new{Path(path).suffix}")
        yield part
        scratch.confirm([part])
        hold.add(target, part, place, unfinished.pop_all())


@contextmanager
def new_folder(path: str | Path, *, force: bool, stale: Iterable[str] = ()) -> Iterator[Path]:
    """Yields an empty folder to fill. Its files move to `path` once the block has ended well.

    In an existing folder they replace files of the same name. Those named in `stale` go; all others stay.
    """
    check(path, force=force, folder=True)
    target = real(path)
    with _reported(path):
        shut_in = target.exists() and (os.path.ismount(target) or not _writable(target.parent))
    home = target if shut_in else target.parent

    def place() -> None:
        if not shut_in:
            check(path, force=force, folder=True)
        with _reported(path), _never_lost(path, scratch, part, target):
            if target.exists():
                scratch.merge(target, *_changes(part, target, stale))
            else:
                patiently(part.rename, target)
        sync(home)

    with _hold_for(target) as hold, _reported(path), ExitStack() as unfinished:
        scratch = unfinished.enter_context(scratch_in(home))
        part = scratch.path("-new")
        part.mkdir()
        yield part
        scratch.confirm([*part.iterdir(), part])
        hold.add(target, part, place, unfinished.pop_all())


@contextmanager
def _hold_for(target: Path) -> Iterator[_Hold]:
    """Yields the hold that is in force, or else one that ends with this block."""
    with nullcontext() if _holds else held_back():
        _holds[-1].announce(target)
        yield _holds[-1]


def _changes(part: Path, target: Path, stale: Iterable[str]) -> tuple[list[str], list[str]]:
    """Returns the names that leave `target`, and those that come."""
    # The description leaves first and comes last, so that no moment shows a set of old and new tiles.
    new = sorted((file.name for file in part.iterdir()), key=lambda name: name == FILE_NAME)
    old = [name for name in dict.fromkeys([*reversed(new), *stale]) if os.path.lexists(target / name)]
    for name in old:
        if (target / name).is_dir():
            raise SeamlessError(f"{target / name} is a folder, and in the way: choose another output")
    return old, new


@contextmanager
def _never_lost(path: str | Path, scratch: Scratch, part: Path, target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if not is_held(error):
            raise
        raise SeamlessError(
            f"{path} cannot be written: a file is in use by another program, or protected "
            f"({error.strerror}). The finished work is in {scratch.keep(part, target)}"
        ) from error


@contextmanager
def _reported(path: str | Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SeamlessError(f"{path} cannot be written: {_cause(error, Path(path))}") from error


def _cause(error: OSError, path: Path) -> str:
    cause = error.strerror or str(error)
    full = error.errno in (errno.ENOSPC, errno.EDQUOT)
    if error.errno is None:  # Blender's writers do not say why they failed.
        with suppress(OSError, StopIteration):
            home = next(place for place in path.absolute().parents if place.exists())
            full = shutil.disk_usage(home).free < _LITTLE_ROOM
    return f"the disk is full ({cause})" if full else cause
