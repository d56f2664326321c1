import random
import stat
import struct
import tempfile
import zipfile
from contextlib import suppress

import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.files import archive


@pytest.fixture(autouse=True)
def nothing_is_left_behind(tmp_path_factory, monkeypatch):
    scratch = tmp_path_factory.mktemp("scratch")
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    yield
    assert not list(scratch.iterdir())


def zipped(folder, *names, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(folder / "a.zip", "w", method) as file:
        for name in names:
            file.writestr(name, b"pixels" * 20)
    return folder / "a.zip"


def read_all(path):
    found = {}
    for member in archive.members(path):
        with archive.unpacked(member) as file:
            found[member.relative_to(path).as_posix()] = file.read_bytes()
    return found


def test_hidden_members_are_ignored_and_backslashes_are_folders(tmp_path):
    path = zipped(tmp_path, "maps/", "maps\\a.png", "./b.png", "__MACOSX/a.png", "._b.png")
    assert read_all(path) == dict.fromkeys(["maps/a.png", "b.png"], b"pixels" * 20)


@pytest.mark.parametrize(
    "name", ["../b.png", "x/../../b.png", "/b.png", "..\\b.png", "C:/b.png", "x/C:b.png"]
)
def test_no_member_leads_outside(tmp_path, name):
    with pytest.raises(SeamlessError, match=r"a\.zip holds .* leads out of the zip"):
        archive.members(zipped(tmp_path, "a.png", name))


@pytest.mark.parametrize(
    ("at", "value", "cause"),
    [
        (8, b"\1", "a.png is encrypted"),
        (10, b"\x0c", "a.png is packed by an unusual method"),
        (16, b"crc!", "a.zip is cut off or damaged"),
        (24, struct.pack("<I", 600 << 20), "a.png would unpack to 600 MB"),
        (24, struct.pack("<I", 5), "a.zip is cut off or damaged"),
        (20, struct.pack("<II", 3 << 30, 3 << 30), "past the limit of 2048 MB"),
        (40, struct.pack("<H", stat.S_IFLNK), "a.png is a link"),
    ],
)
def test_bad_members_are_refused_by_name(tmp_path, at, value, cause):
    path = zipped(tmp_path, "a.png")
    data = bytearray(path.read_bytes())
    at += data.index(b"PK\1\2")
    data[at : at + len(value)] = value
    path.write_bytes(data)
    with pytest.raises(SeamlessError, match=cause):
        read_all(path)


def test_bad_zips_are_refused_by_name(tmp_path):
    path = zipped(tmp_path, *map(str, range(archive.MAX_MEMBERS + 1)), method=zipfile.ZIP_STORED)
    whole = path.read_bytes()
    causes = {
        whole: "past the limit of 10,000",
        whole[:900]: "cut off",
        b"<html>": "a web page",
        b"": "not a zip",
    }
    for data, cause in causes.items():
        path.write_bytes(data)
        with pytest.raises(SeamlessError, match=f"a.zip is {cause}"):
            archive.members(path)


@pytest.mark.parametrize(
    ("name", "code_page"),
    [("石畳", "utf-8"), ("Grün", "cp437"), ("Кирпич", "cp866"), ("大理石", "gbk"), ("表の石畳", "cp932")],
)
def test_names_in_legacy_encodings(tmp_path, name, code_page):
    raw = name.encode(code_page)
    path = zipped(tmp_path, "Q" * len(raw) + "_col.png")
    path.write_bytes(path.read_bytes().replace(b"Q" * len(raw), raw))
    assert list(read_all(path)) == [f"{name}_col.png"]


def test_any_damage_is_only_ever_bad_input(tmp_path):
    path, rng = zipped(tmp_path, "x/a.png", "石.png"), random.Random(0)
    whole = path.read_bytes()
    for _ in range(1000):
        data = bytearray(whole)
        for _ in range(rng.randint(1, 4)):
            data[rng.randrange(len(data))] = rng.choice([0, 1, 46, 47, 128, 255])
        path.write_bytes(data)
        with suppress(SeamlessError):
            assert all(".." not in name.split("/") for name in read_all(path))
