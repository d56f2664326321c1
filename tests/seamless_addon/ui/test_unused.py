import os
import time
from pathlib import Path

import pytest

from seamless_textures.seamless_addon.io.material_images import file_of
from seamless_textures.seamless_addon.nodes.tiles import record
from seamless_textures.seamless_addon.ui.shared import messages, paths


@pytest.fixture
def generate(addon, settings):
    """Generates with another seed each time, and returns the set's folder."""

    def once():
        settings.seed += 1
        addon.ops.seamless.tile(apply=True)
        return Path(addon.context.scene.seamless.tileset)

    return once


def save(addon, file):
    file.parent.mkdir(exist_ok=True)
    addon.ops.wm.save_as_mainfile(filepath=str(file))


def test_what_nothing_uses_is_counted_and_then_cleared(addon, generate, tmp_path, in_a_child):
    save(addon, tmp_path / "room.blend")
    addon.context.scene.seamless.material.images = "link"
    *earlier, last = generate(), generate(), generate()
    addon.ops.seamless.find_unused()
    assert messages.kept("seamless.find_unused")[0].startswith("Nothing uses 2 tile sets and ")
    assert "linked images (0.1 MB): rock_tiles, rock_tiles_2" in messages.kept("seamless.find_unused")[0]
    assert all(folder.exists() for folder in earlier)
    addon.ops.seamless.clear_unused()
    assert sorted(last.parent.iterdir()) == [last.parent / "images", last]
    assert set((last.parent / "images").iterdir()) == {
        file_of(each) for each in addon.data.images if each.filepath
    }
    assert record.tileset_of(addon.context.object.active_material).size == (32, 32)


def test_the_artists_own_work_is_never_cleared(addon, generate):
    retouched, annotated, plain = generate(), generate(), generate()
    os.utime(retouched / "color_0.png", (time.time() + 5,) * 2)
    (annotated / "notes.txt").write_text("mine")
    addon.ops.seamless.start_painting(blank=True, size="32", variants=1)
    addon.ops.seamless.finish_painting()
    painted = Path(addon.context.scene.seamless.tileset)
    addon.data.objects["Plane"].select_set(True)
    last = generate()
    addon.ops.seamless.clear_unused()
    assert set(plain.parent.iterdir()) == {retouched, annotated, painted, last}


@pytest.mark.parametrize("saved_first", [False, True])
@pytest.mark.parametrize("other", ["here/other.blend", "there/other.blend"])
def test_what_another_file_uses_stays(addon, generate, tmp_path, other, saved_first):
    addon.context.scene.seamless.material.images = "link"
    if saved_first:
        save(addon, tmp_path / "here/room.blend")
    theirs = generate()
    save(addon, tmp_path / other)
    save(addon, tmp_path / "here/room.blend")
    unused, _ = generate(), generate()
    save(addon, tmp_path / "here/room.blend")
    addon.ops.seamless.clear_unused()
    assert (theirs.exists(), unused.exists(), len(addon.data.libraries)) == (True, False, 0)
    addon.ops.wm.open_mainfile(filepath=str(tmp_path / other))
    assert record.tileset_of(addon.context.object.active_material).size == (32, 32)


def test_an_unsaved_files_images_lie_outside_the_extensions_folder(addon, monkeypatch, tmp_path):
    addon.context.preferences.extensions.repos.new(name="Mine", module="mine")
    monkeypatch.setattr(paths, "_ADDON", "bl_ext.mine.seamless_textures")
    own = Path(addon.utils.extension_path_user("bl_ext.mine.seamless_textures"))
    assert not any(each.is_relative_to(own) for each in (paths.for_images(), paths.fresh_folder("rock")))
    assert paths.is_automatic(own / "sets/rock")
