"""Outputs where files are held, folders are locked and names are reserved, as on Windows."""

import errno
import os
from pathlib import Path

import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.files import outputs, system
from support.image_files import contents
from support.systems import on_windows


def hold(monkeypatch, times):
    """Refuses so many renames of new work, as Windows does while a scanner has a file open."""
    left = iter(range(times))

    def held(real):
        def move(start, end):
            if "-new" in str(start) and next(left, None) is not None:
                raise PermissionError(errno.EACCES, "Access is denied")
            return real(start, end)

        return move

    for name in ("rename", "replace"):
        monkeypatch.setattr(os, name, held(getattr(os, name)))


def write(path, text):
    with (outputs.new_file if path.suffix else outputs.new_folder)(path, force=True) as part:
        (part if path.suffix else part / "a").write_text(text)


@pytest.mark.parametrize("name", ["set", "a.png"])
def test_a_file_that_is_held_for_a_moment_is_waited_for(tmp_path, monkeypatch, name):
    for text in ("first", "second"):
        hold(monkeypatch, 4)
        write(tmp_path / name, text)
        assert [data for data in contents(tmp_path).values() if data is not False] == [text.encode()]


@pytest.mark.parametrize(("name", "kept", "inner"), [("set", "set-new", "a"), ("a.png", "a-new.png", "")])
@pytest.mark.parametrize("replacing", [False, True])
def test_finished_work_that_stays_held_is_kept_and_named(tmp_path, monkeypatch, name, kept, inner, replacing):
    if replacing:
        write(tmp_path / name, "old")
    monkeypatch.setattr(system, "PATIENCE", 0.02)
    hold(monkeypatch, 999)
    with pytest.raises(SeamlessError, match=f"in use by another program.*finished work is in .*{kept}$"):
        write(tmp_path / name, "new")
    assert Path(tmp_path, kept, inner).read_text() == "new"
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted([kept, *[name] * replacing])
    assert not replacing or Path(tmp_path, name, inner).read_text() == "old"


@on_windows
def test_an_output_that_a_viewer_has_open_stays_and_so_does_the_new_one(tmp_path, monkeypatch):
    monkeypatch.setattr(system, "PATIENCE", 0.02)
    write(tmp_path / "a.png", "old")
    with (tmp_path / "a.png").open(), pytest.raises(SeamlessError, match="in use"):
        write(tmp_path / "a.png", "new")
    assert contents(tmp_path) == {"a.png": b"old", "a-new.png": b"new"}


def test_a_locked_folder_is_known_by_trying_and_one_within_it_is_written(tmp_path, monkeypatch):
    (tmp_path / "open").mkdir()
    real = os.open

    def locked(path, flags, *rest, **more):
        if flags & os.O_WRONLY and tmp_path in (Path(path), Path(path).parent) and Path(path).name != "open":
            raise PermissionError(errno.EACCES, "Access is denied")
        return real(path, flags, *rest, **more)

    monkeypatch.setattr(os, "open", locked)
    with pytest.raises(SeamlessError, match="is read-only"):
        outputs.check(tmp_path / "set", force=False, folder=True)
    with outputs.new_folder(tmp_path / "open", force=False) as part:
        assert part.parent == tmp_path / "open"
        (part / "a").write_text("new")
    assert contents(tmp_path) == {"open": False, "open/a": b"new"}


@pytest.mark.parametrize(
    ("path", "fault"),
    [
        (r"C:\sets\con", "for a device"),
        (r"AUX.png", "for a device"),
        (r"D:/com1/set", "for a device"),
        (r"sets\what?", "no '?'"),
        (r"C:\a:b.png", "no ':'"),
        (r"set.\a.png", "end in a dot"),
        (r"C:\console\..\石 1\com10.png", None),
        (r"\\server\share\set", None),
        (r"\\?\C:\set", None),
    ],
)
def test_names_that_windows_does_not_take(path, fault):
    found = system.fault_on_windows(path)
    assert fault in found if fault else found is None


def test_a_sets_folder_is_never_named_as_a_device():
    assert [system.portable_name(name) for name in ("Aux", "nul.1", "a:b. ", "auxin")] == [
        "_Aux",
        "_nul.1",
        "a_b",
        "auxin",
    ]
