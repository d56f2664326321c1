import os
import shutil

import numpy as np
import pytest

from seamless_textures.seamless_addon import api, cli
from support.image_files import contents, noise, write_file

SMALL = {"size": 32, "variants": 1}


@pytest.fixture
def sets(tmp_path, source_folder):
    """A zipped set, a photo, a zip with a web page for an image, and a cut-off zip."""
    write_file(tmp_path / "sets" / "photos" / "sand.jpg", noise(size=(64, 64)))
    shutil.make_archive(tmp_path / "sets" / "Clay", "zip", source_folder)
    (tmp_path / "sets" / "cut.zip").write_bytes((tmp_path / "sets" / "Clay.zip").read_bytes()[:999])
    (tmp_path / "page.png").write_text("<html>")
    shutil.make_archive(tmp_path / "sets" / "bad", "zip", tmp_path, "page.png")
    return tmp_path / "sets"


def test_bad_sets_stop_no_others_and_a_rerun_keeps_all(sets, capfd):
    out = sets / "out"
    command = ["tile", str(sets), "-o", str(out), "--size", "32", "--variants", "1"]
    assert cli.main(command) == 2
    assert capfd.readouterr().err.splitlines() == [
        f"seamless: page: {sets / 'bad.zip/page.png'} is a web page, not an image",
        f"seamless: cut: {sets / 'cut.zip'} is cut off or damaged",
        "seamless: 2 of 4 sets were not made",
    ]
    assert sorted(path.name for path in out.iterdir()) == ["clay", "sand"]
    before = contents(sets)
    assert cli.main([*command, "--seed", "1"]) == 2
    assert contents(sets) == before
    for name in ("bad.zip", "cut.zip"):
        (sets / name).unlink()
    assert cli.main([*command, "--force"]) == 0
    assert capfd.readouterr().out.endswith(f"Wrote 2 sets to {out}\n")


def test_progress_rises_and_wrong_options_fail_once(sets, tmp_path):
    with pytest.raises(api.SeamlessError, match="resolution must be"):
        api.tile_each(sets, tmp_path / "out", resolution="big")
    assert not (tmp_path / "out").exists()
    seen = []
    api.tile_each(sets, tmp_path / "out", progress=lambda *told: seen.append(told), **SMALL)
    assert (seen[0], seen[-1][0]) == ((0, "1/4 clay: Reading the source"), 1)
    assert np.diff([fraction for fraction, _ in seen]).min() > -1e-9


def test_a_zip_gives_what_its_folder_does_and_is_recorded_by_relative_paths(
    sets, source_folder, tmp_path, monkeypatch
):
    mask = write_file(
        tmp_path / "mask.png", np.pad(np.full((4, 4, 1), 255, np.uint8), ((0, 92), (0, 92), (0, 0)))
    )
    made = api.tile(sets / "Clay.zip", tmp_path / "out", mask=mask, **SMALL)
    np.testing.assert_equal(made.tiles[0].maps, api.tile(source_folder, mask=mask, **SMALL).tiles[0].maps)
    assert os.fspath(tmp_path) not in (tmp_path / "out" / "tileset.json").read_text()
    monkeypatch.chdir(tmp_path / "out")
    origin = api.load(".").origin
    files = [each["file"] for each in origin["source"]["inputs"]]
    assert files[0] == "../sets/Clay.zip/clay_color.png"
    again = api.tile(files, mask=origin["source"]["mask"]["file"], **origin["options"])
    np.testing.assert_equal(again.tiles[0].maps, made.tiles[0].maps)
