import json

import numpy as np
import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.tileset import Tile, TileSet
from seamless_textures.seamless_addon.io import storage
from support.image_files import contents, noise, write_file
from support.systems import symlink


def tiles(count):
    kinds = {"color": (4, np.uint8), "normal": (3, np.uint16), "height": (1, np.float32)}
    made = [Tile({name: noise(*kind, seed=seed) for name, kind in kinds.items()}) for seed in range(count)]
    return TileSet(made, "offset", offset=0.3, origin={"seed": 1})


def by_hand(folder, *tiles):
    listed = [
        {"maps": {name: write_file(folder / f"{name}_{n}.png", image).name for name, image in maps.items()}}
        for n, maps in enumerate(tiles)
    ]
    (folder / "tileset.json").write_text(json.dumps({"format": 1, "symmetry": "half", "tiles": listed}))
    return folder


def test_round_trip(tmp_path):
    saved = tiles(2)
    folder = storage.save(saved, tmp_path / "set")
    loaded = storage.load(folder / "tileset.json")
    assert {"color_0.png", "normal_1.png", "height_1.exr"} < set(contents(folder))
    assert (loaded.joining, loaded.offset, loaded.origin) == (saved.joining, 0.3, {"seed": 1})
    np.testing.assert_equal([tile.maps for tile in loaded.tiles], [tile.maps for tile in saved.tiles])


def test_force_removes_our_old_tiles_and_keeps_other_files(tmp_path):
    storage.save(tiles(2), tmp_path)
    (tmp_path / "color_7.png").write_text("theirs")
    with pytest.raises(SeamlessError, match="--force"):
        storage.save(tiles(1), tmp_path)
    storage.save(tiles(1), tmp_path, force=True)
    assert set(contents(tmp_path)) == {
        "color_0.png",
        "normal_0.png",
        "height_0.exr",
        "color_7.png",
        "tileset.json",
    }


def test_force_does_not_overwrite_tiles_made_by_hand(tmp_path):
    before = contents(by_hand(tmp_path, {"color": noise()}))
    with pytest.raises(SeamlessError, match=r"color_0\.png is not from an earlier run"):
        storage.save(tiles(1), tmp_path, force=True)
    assert contents(tmp_path) == before


def test_stopping_leaves_the_old_set(tmp_path):
    def stop(fraction, activity):
        if fraction > 0.5:
            raise KeyboardInterrupt

    storage.save(tiles(1), tmp_path / "set")
    before = contents(tmp_path)
    with pytest.raises(KeyboardInterrupt):
        storage.save(tiles(2), tmp_path / "set", force=True, progress=stop)
    assert contents(tmp_path) == before


def test_a_set_by_hand_is_brought_to_one_size_and_depth(tmp_path):
    small = np.full((5, 9, 3), 128, np.uint8)
    by_hand(tmp_path, {"emission": noise(1), "ao": small}, {"emission": noise(4, np.uint16), "ao": small})
    first, second = (tile.maps for tile in storage.load(tmp_path).tiles)
    np.testing.assert_array_equal(first["emission"][..., :3], noise(1).repeat(3, axis=2) * np.uint16(257))
    np.testing.assert_array_equal(first["emission"][..., 3], 65535)
    np.testing.assert_array_equal(second["emission"], noise(4, np.uint16))
    np.testing.assert_array_equal(first["ao"], np.full((23, 37, 1), 128))


def test_bad_sets_are_refused_by_name(tmp_path):
    def refused(path, message):
        with pytest.raises(SeamlessError, match=message):
            storage.load(path)

    refused(tmp_path / "gone", "gone does not exist")
    refused(tmp_path, "tileset.json does not exist")
    folder = by_hand(tmp_path / "set", {"color": noise()}, {"color": noise(size=(8, 8))})
    refused(folder, "color_1.png is 8x8, but color_0.png is 37x23")
    refused(folder / "color_0.png", "is no tile set")
    (folder / "color_1.png").unlink()
    refused(folder, "color_1.png does not exist")
    symlink((folder / "color_1.png"), write_file(tmp_path / "outside.png", noise()))
    refused(folder, "leads out of the set's folder")
    (folder / "tileset.json").write_text("{")
    refused(folder, "tileset.json: not JSON")


def test_force_keeps_a_description_written_by_hand(tmp_path):
    before = contents(by_hand(tmp_path, {"ao": noise()}))
    with pytest.raises(SeamlessError, match=r"tileset\.json is not from an earlier run"):
        storage.save(tiles(1), tmp_path, force=True)
    assert contents(tmp_path) == before
