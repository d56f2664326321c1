"""The choice of method, through the command line and the operator."""

import json

import pytest

from seamless_textures.seamless_addon import api, cli
from support.image_files import noise, write_file


@pytest.fixture
def photo(tmp_path):
    return str(write_file(tmp_path / "photo.png", noise(size=(32, 32))))


def test_the_command_prints_and_saves_the_restoration_rate(photo, tmp_path, capsys):
    assert cli.main(["tile", photo, "-o", str(tmp_path / "set"), "--method", "cooccurrence"]) == 0
    saved = json.loads((tmp_path / "set/tileset.json").read_text())
    assert (saved["symmetry"], saved["origin"]["method"]) == ("translate", "cooccurrence")
    printed = capsys.readouterr().out.split("Restoration rate: ")[1].split("%")[0]
    assert float(printed) == pytest.approx(100 * saved["origin"]["restoration"], abs=0.06)


@pytest.mark.parametrize(
    ("method", "name", "owner"), [("cooccurrence", "patch", "quilt"), ("quilt", "refine", "cooccurrence")]
)
def test_an_option_of_the_other_method_is_refused(addon, photo, tmp_path, capsys, method, name, owner):
    message, output = f"{name} is an option of method {owner}", tmp_path / "set"
    assert cli.main(["tile", photo, "-o", str(output), "--method", method, f"--{name}", "9"]) == 2
    assert message in capsys.readouterr().err
    with pytest.raises(RuntimeError, match=message):
        addon.ops.seamless.tile(source=photo, output=str(output), method=method, **{name: 9})
    assert not output.exists()


def test_the_symmetry_follows_the_method_unless_it_was_chosen(addon, photo):
    def symmetry(**arguments):
        addon.ops.seamless.tile(source=photo, variants=1, **arguments)
        return api.load(addon.context.scene.seamless.tileset).symmetry

    assert symmetry(method="cooccurrence") == "translate"
    assert symmetry(method="cooccurrence", symmetry="quarter") == "quarter"
    settings = addon.context.scene.seamless.tiles
    settings.patch, settings.method = 12, "cooccurrence"
    assert symmetry() == settings.symmetry == "translate"
    settings.symmetry, settings.method = "half", "quilt"
    assert symmetry() == "half"
