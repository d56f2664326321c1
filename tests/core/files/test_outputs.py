import errno
from pathlib import Path

import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.files import outputs
from support.image_files import contents


def test_a_file_appears_only_once_whole_and_is_replaced_only_by_force(tmp_path):
    path = tmp_path / "a" / "b.png"
    with outputs.new_file(path, force=False) as part:
        part.write_text("old")
        assert (part.suffix, part.parent, path.exists()) == (".png", path.parent, False)
    with pytest.raises(SeamlessError, match="already exists: use --force"):
        outputs.check(path, force=False, folder=False)
    with outputs.new_file(path, force=True) as part:
        part.write_text("new")
        assert path.read_text() == "old"
    assert contents(tmp_path) == {"a": False, "a/b.png": b"new"}


@pytest.mark.parametrize("new", [outputs.new_file, outputs.new_folder])
@pytest.mark.parametrize(
    ("raised", "seen"),
    [(OSError(errno.ENOSPC, "Full"), SeamlessError), (KeyboardInterrupt, KeyboardInterrupt)],
)
def test_a_failure_leaves_nothing_not_even_parents(tmp_path, new, raised, seen):
    with pytest.raises(seen), new(tmp_path / "a" / "b" / "c", force=False) as part:
        (part / "half" if part.is_dir() else part).write_text("half")
        raise raised
    assert contents(tmp_path) == {}


def test_an_empty_working_directory_is_filled_in_place(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with outputs.new_folder(".", force=False) as part:
        (part / "a").write_text("new")
    assert Path("a").read_text() == "new"


@pytest.mark.parametrize("moves", range(5))
def test_an_interrupt_among_the_last_moves_restores_the_old_folder(tmp_path, monkeypatch, moves):
    (tmp_path / "set").mkdir()
    for name in ("a", "stale", "tileset.json", "theirs"):
        (tmp_path / "set" / name).write_text("old")
    before, rename, count = contents(tmp_path), Path.rename, iter(range(99))

    def interrupted(start, end):
        rename(start, end)
        if next(count) == moves:
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "rename", interrupted)
    with (
        pytest.raises(KeyboardInterrupt),
        outputs.new_folder(tmp_path / "set", force=True, stale=["stale"]) as part,
    ):
        for name in ("a", "tileset.json"):
            (part / name).write_text("new")
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("name", "folder", "cause"),
    [
        ("in/photo.png", False, "is a source"),
        ("in", True, "holds the source photo.png"),
        ("in", False, "is not a plain file"),
        ("in/photo.png", True, "is not a folder"),
        ("in/photo.png/set", True, "photo.png is not a folder"),
        ("x" * 300, True, "cannot be written"),
    ],
)
def test_force_does_not_help(tmp_path, name, folder, cause):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "photo.png").touch()
    with pytest.raises(SeamlessError, match=cause):
        outputs.check(tmp_path / name, force=True, folder=folder, sources=[tmp_path / "in" / "photo.png"])
