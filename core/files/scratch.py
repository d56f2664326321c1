"""Hidden work beside an output: how it takes the output's place, and how a killed run is cleared up."""

from __future__ import annotations

import ctypes
import errno
import itertools
import json
import os
import secrets
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from .system import patiently

_PREFIX = ".seamless-part-"
_BLOCK = 4096
_AT_FDCWD, _RENAME_EXCHANGE = -100, 2

Stamps = dict[str, list[int]]
"""Size and time by file name, which tell a file from another that has taken its name."""


@dataclass(frozen=True)
class Scratch:
    """A run's hidden files. It holds their lock file while it lives, and notes its renames there."""

    stem: Path
    lock: IO[str]
    kept: list[Path] = field(default_factory=list)

    def path(self, ending: str) -> Path:
        return self.stem.with_name(self.stem.name + ending)

    def confirm(self, files: Sequence[Path]) -> None:
        """Raises `OSError` unless the files are whole on the disk.

        Some of Blender's writers report success when they run out of room, so some must be left over.
        """
        for file in files:
            sync(file)
            if sys.platform != "win32" and file.is_file():
                import resource

                if 0 <= resource.getrlimit(resource.RLIMIT_FSIZE)[0] <= file.stat().st_size:
                    raise OSError(errno.EFBIG, os.strerror(errno.EFBIG))
        self.path("-room").write_bytes(os.urandom(_BLOCK))
        sync(self.path("-room"))
        with suppress(PermissionError):  # If it is held, it goes with the rest.
            self.path("-room").unlink()

    def keep(self, part: Path, wanted: Path) -> Path:
        """Saves finished work that could not take its name from being cleared away. Returns where it is."""
        stem, suffix = (wanted.name, "") if part.is_dir() else (wanted.stem, wanted.suffix)
        places = (part.with_name(f"{stem}-new{f'-{n}' * (n > 1)}{suffix}") for n in itertools.count(1))
        place = next(each for each in places if not os.path.lexists(each))
        copy: Any = shutil.copytree if part.is_dir() else shutil.copyfile
        for step in (os.rename, copy):  # What is held can mostly still be read.
            with suppress(OSError):
                step(part, place)
                return place
        self.kept.append(part)
        return part

    def merge(self, target: Path, old: Sequence[str], new: Sequence[str]) -> None:
        """Takes `old` out of `target` and moves `new` in from "-new", in the order given.

        The folder itself stays, as it may hold other files or be someone's working directory.
        """
        leaving, coming = _stamps(target, old), _stamps(self.path("-new"), new)
        twin, itself = self.path("-twin"), target.stat()
        try:
            # While the folder is away being changed, a finished twin of hard links stands in for it.
            away = self._make_twin(target, old, new) and _exchange(twin, target)
            if not away:
                self._note({"folder": os.path.relpath(target, twin.parent), "old": leaving, "new": coming})
            self._move(twin if away else target, leaving, coming)
            self._note({})
        finally:
            if twin.exists() and os.path.samestat(twin.stat(), itself) and _exchange(twin, target):
                _rescue(twin, target, but=new)

    def _make_twin(self, target: Path, old: Sequence[str], new: Sequence[str]) -> bool:
        if sys.platform != "linux" or target == self.stem.parent:
            return False
        twin = self.path("-twin")
        try:
            twin.mkdir()
            shutil.copymode(target, twin)
            kept = [file for file in target.iterdir() if file.name not in old]
            for file in kept + [self.path("-new") / name for name in new]:
                os.link(file, twin / file.name, follow_symlinks=False)
        except OSError:  # A folder within, or a disk without hard links.
            return False
        sync(twin)
        return True

    def _move(self, folder: Path, old: Stamps, new: Stamps) -> None:
        self.path("-old").mkdir()
        try:
            for name in old:
                patiently((folder / name).rename, self.path("-old") / name)
            for name in new:
                patiently((self.path("-new") / name).rename, folder / name)
            sync(folder)
        except BaseException:
            self._move_back(folder, old, new)
            raise

    def _move_back(self, folder: Path, old: Stamps, new: Stamps) -> None:
        for start, end, stamps in ((folder, self.path("-new"), new), (self.path("-old"), folder, old)):
            for name, stamp in reversed(stamps.items()):
                moved = os.path.lexists(start / name) and not os.path.lexists(end / name)
                if moved and _stamps(start, [name])[name] == stamp:
                    patiently((start / name).rename, end / name)

    def _note(self, renames: dict[str, object]) -> None:
        self.lock.seek(0)
        self.lock.truncate()
        if renames:
            os.write(self.lock.fileno(), json.dumps(renames).encode())
            os.fsync(self.lock.fileno())

    def clear(self) -> None:
        """Takes back renames that were cut short, and removes all. If the first fails, all stays."""
        self.lock.seek(0)
        with suppress(ValueError, LookupError, TypeError, AttributeError):  # No whole note: none began.
            noted = json.load(self.lock)
            names = (noted["folder"], *noted["old"], *noted["new"])
            folder = self.stem.parent / noted["folder"]
            if all(name == "." or Path(name).name == name != ".." for name in names) and folder.is_dir():
                self._move_back(folder, noted["old"], noted["new"])
        self._note({})
        for left in set(self.stem.parent.glob(f"{self.stem.name}-*")) - set(self.kept):
            shutil.rmtree(left, ignore_errors=True)
            with suppress(OSError):
                left.unlink()
        self.lock.close()
        # The lock file stays with what is held, so that a later run sweeps it up.
        if self.kept or not any(self.stem.parent.glob(f"{self.stem.name}-*")):
            self.path(".lock").unlink(missing_ok=True)


@contextmanager
def scratch_in(home: Path) -> Iterator[Scratch]:
    """Yields hidden names in `home`. What is left under them is removed, as are folders made in vain."""
    missing = [place for place in (home, *home.parents) if not place.exists()]
    try:
        home.mkdir(parents=True, exist_ok=True)
        while True:
            stem = home / f"{_PREFIX}{secrets.token_hex(6)}"
            with stem.with_suffix(".lock").open("x+", encoding="ascii") as lock:
                scratch = Scratch(stem, lock)
                try:
                    # Another run may have swept the file away before it was locked.
                    if _lock(lock) is not False and scratch.path(".lock").exists():
                        yield scratch
                        return
                finally:
                    with suppress(OSError):
                        scratch.clear()
    finally:
        for place in missing:
            with suppress(OSError):
                place.rmdir()


def try_writing(folder: Path, length: int = 0) -> None:
    """Raises `OSError` unless a file can be made there, with a path of at least `length` characters.

    Only trying tells: on Windows and on network drives, `os.access` knows nothing of the permissions.
    """
    if sys.platform == "linux":
        with suppress(OSError):  # A file with no name, so that even a kill leaves nothing.
            os.close(os.open(folder, os.O_TMPFILE | os.O_WRONLY))
            return
    probe = folder / f"{_PREFIX}{secrets.token_hex(6)}.lock"
    probe = probe.with_name(probe.name.ljust(min(length - len(str(folder)) - 1, 255), "_"))
    os.close(os.open(probe, os.O_CREAT | os.O_EXCL | os.O_WRONLY | getattr(os, "O_TEMPORARY", 0)))
    with suppress(OSError):
        probe.unlink()


def sweep(home: Path) -> None:
    """Clears up after the runs that died while writing in `home`."""
    with suppress(OSError):
        for file in list(home.glob(f"{_PREFIX}{'[0-9a-f]' * 12}.lock")):
            with suppress(OSError):
                if file.is_file() and not file.is_symlink():
                    with file.open("r+", encoding="ascii") as lock:
                        if _lock(lock):
                            Scratch(file.with_suffix(""), lock).clear()


def sync(path: Path) -> None:
    """Waits until a file or a folder's list is on the disk. A full network disk may only tell now."""
    if not path.is_dir():
        with suppress(PermissionError), path.open("r+b") as file:  # A scanner may allow only reading.
            os.fsync(file.fileno())
        return
    with suppress(OSError):  # Not every system can do so for a folder.
        folder = os.open(path, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _rescue(twin: Path, target: Path, *, but: Sequence[str]) -> None:
    """Keeps what another program saved in the moment when the twin stood in."""
    for file in twin.iterdir():
        own = target / file.name
        newer = not os.path.lexists(own) or file.lstat().st_mtime_ns > own.lstat().st_mtime_ns
        if newer and file.name not in but:
            file.replace(own)


def _stamps(folder: Path, names: Sequence[str]) -> Stamps:
    found = {name: (folder / name).lstat() for name in names}
    return {name: [each.st_size, each.st_mtime_ns] for name, each in found.items()}


def _lock(file: IO[str]) -> bool | None:
    """Locks a file. Returns False if a living run holds it, and None on a disk that has no locks."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:
        return None
    return True


def _exchange(one: Path, other: Path) -> bool:
    """Swaps two names in one step, where the system and the disk can."""
    swap = getattr(ctypes.CDLL(None), "renameat2", None)
    return swap is not None and swap(_AT_FDCWD, bytes(one), _AT_FDCWD, bytes(other), _RENAME_EXCHANGE) == 0
