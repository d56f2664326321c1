import json

import pytest

from seamless_textures.core import Tile, TileSet
from seamless_textures.seamless_addon import api, cli
from seamless_textures.seamless_addon.io import images
from support.surfaces import photo


@pytest.fixture
def crop(blender, tmp_path):
    images.write(tmp_path / "photo.png", photo(), color=True)
    api.save(TileSet([Tile({"color": photo()[:128, :128]})], "translate"), tmp_path / "crop")
    return str(tmp_path / "crop")


def test_it_prints_figures_and_advice(crop, capsys):
    assert cli.main(["measure", crop]) == 0
    said = capsys.readouterr().out
    assert "Repetition, near  1.00" in said
    assert "joins show" in said
    assert "Sharpness" not in said


def test_json_is_all_that_is_printed(crop, tmp_path, capfd):
    capfd.readouterr()
    assert cli.main(["measure", crop, "--source", str(tmp_path / "photo.png"), "--json"]) == 0
    found = json.loads(capfd.readouterr().out)
    assert found["sharpness"] == pytest.approx(1, abs=0.1)
    assert found["seam"] > 2
    assert "seam" in found["advice"]


def test_what_is_missing_is_named(crop, tmp_path, capsys):
    gone = str(tmp_path / "gone")
    for arguments in ([gone], [crop, "--source", gone]):
        assert cli.main(["measure", *arguments]) == 2
        assert gone in capsys.readouterr().err
