"""Zips as folders. A member's path runs through its zip: `mud.zip/textures/mud_diff.png`."""

from __future__ import annotations

import os
import re
import shutil
import stat
import struct
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import MissingFileError, SeamlessError
from . import header

MAX_MEMBERS = 10_000
MAX_MEMBER_BYTES = 2 << 30
"""Twice an 8K image of four floats a pixel."""

_MAX_FLAT_BYTES, _FLAT_RATIO = 512 << 20, 200
"""A flat map in a raw format packs as well as a bomb does, so only their sizes tell them apart."""

_ENCRYPTED, _UTF8 = 0x1, 0x800
_CODE_PAGES = (
    ("utf-8", ".*"),
    ("cp437", "(?!.*[À-ÿ]{3})[ -~À-ÿ]*"),
    ("cp866", "[ -~\u0401\u0410-\u044f\u0451]*"),
    ("gb2312", ".*"),
    ("cp932", ".*"),
)
"""For names of no stated encoding: what to try, and how the result must look."""


def is_zip(path: Path) -> bool:
    return path.suffix.lower() == ".zip" and os.path.isfile(path)  # noqa: PTH113


def on_disk(path: Path) -> Path:
    """Returns the zip that holds `path`, or else `path` itself."""
    return next(filter(is_zip, path.parents), path)


def members(path: Path) -> list[Path]:
    """Returns the files in a zip, but for hidden ones."""
    with _opened(path) as file:
        return sorted(_index(path, file))


@contextmanager
def unpacked(path: Path) -> Iterator[Path]:
    """Yields a real file for `path`, which may be a zip's member. Errors from the block name `path`."""
    home = on_disk(path)
    if home == path:
        yield path
        return
    with tempfile.TemporaryDirectory(prefix="seamless-", ignore_cleanup_errors=True) as folder:
        # No name from the zip reaches the disk. Only TGA needs its suffix, having no signature.
        copy = Path(folder, "member.tga" if path.suffix.lower() == ".tga" else "member")
        with _opened(home) as file:
            member = _checked(path, _index(home, file).get(path))
            with file.open(member) as packed:
                try:
                    with copy.open("wb") as target:
                        shutil.copyfileobj(packed, target)
                except OSError as error:
                    raise SeamlessError(f"{path} cannot be unpacked: {error.strerror}") from error
        try:
            yield copy
        except SeamlessError as error:
            raise SeamlessError(str(error).replace(str(copy), str(path))) from None


@contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    start = b""
    try:
        with path.open("rb") as stream:
            start = stream.read(512)
            # The count in the end record spares reading a list of millions.
            stream.seek(max(0, path.stat().st_size - 22))
            if (end := stream.read()).startswith(b"PK\5\6"):
                _check_count(path, int.from_bytes(end[10:12], "little"))
            with zipfile.ZipFile(stream) as file:
                _check_count(path, len(file.infolist()))
                yield file
    except SeamlessError:
        raise
    except PermissionError as error:
        raise SeamlessError(f"{path} cannot be read: {error.strerror}") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError, RuntimeError):
        other = "is a web page, not a zip" if header.is_web_page(start) else "is not a zip"
        cause = "is cut off or damaged" if start.startswith(b"PK") else other
        raise SeamlessError(f"{path} {cause}") from None


def _check_count(path: Path, count: int) -> None:
    if count > MAX_MEMBERS:
        raise SeamlessError(f"{path} is past the limit of {MAX_MEMBERS:,} files in a zip")


def _index(path: Path, file: zipfile.ZipFile) -> dict[Path, zipfile.ZipInfo]:
    index = {}
    for member in file.infolist():
        name = _name(member).replace("\\", "/")
        parts = [part for part in name.split("/") if part not in ("", ".")]
        if name.startswith("/") or any(part == ".." or re.match("[A-Za-z]:", part) for part in parts):
            raise SeamlessError(f"{path} holds {name!r}, which leads out of the zip")
        hidden = any(part.startswith(".") or part == "__MACOSX" for part in parts)
        if parts and not hidden and not name.endswith("/"):
            index[path.joinpath(*(re.sub(r"[\0-\x1f\x7f]", "_", part) for part in parts))] = member
    return index


def _name(member: zipfile.ZipInfo) -> str:
    if member.flag_bits & _UTF8 or member.orig_filename.isascii():
        return member.orig_filename
    raw, extra = member.orig_filename.encode("cp437"), member.extra
    while len(extra) >= 4:
        kind, size = struct.unpack_from("<HH", extra)
        if kind == 0x7075 and extra[5:9] == struct.pack("<I", zlib.crc32(raw)):  # Info-ZIP's Unicode path
            return extra[9 : 4 + size].decode(errors="replace")
        extra = extra[4 + size :]
    for code_page, look in _CODE_PAGES:
        with suppress(UnicodeError):
            if re.fullmatch(look, name := raw.decode(code_page)):
                return name
    return member.orig_filename


def _checked(path: Path, member: zipfile.ZipInfo | None) -> zipfile.ZipInfo:
    if member is None:
        raise MissingFileError(f"{path} does not exist")
    if stat.S_ISLNK(member.external_attr >> 16):
        raise SeamlessError(f"{path} is a link, not an image")
    if member.flag_bits & _ENCRYPTED:
        raise SeamlessError(f"{path} is encrypted: unpack the zip with its password first")
    # Python inflates the other methods without a bound, whatever size the member states.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise SeamlessError(f"{path} is packed by an unusual method: unpack the zip first")
    limit = _MAX_FLAT_BYTES if member.file_size > _FLAT_RATIO * member.compress_size else MAX_MEMBER_BYTES
    if member.file_size > limit:
        raise SeamlessError(
            f"{path} would unpack to {member.file_size >> 20} MB, past the limit of {limit >> 20} MB"
        )
    return member
