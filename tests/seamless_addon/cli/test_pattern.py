import numpy as np
import pytest

from seamless_textures.seamless_addon import api, cli
from support.image_files import noise, write_file


def test_flags_override_the_preset_and_match_the_api(tmp_path):
    files = [str(write_file(tmp_path / f"{n}.png", noise(4, seed=n))) for n in range(3)]
    flags = [
        "--preset",
        "leaves",
        "--size",
        "32",
        "--layers",
        "1",
        "--image",
        *files[:2],
        "--image",
        files[2],
    ]
    assert cli.main(["pattern", "stamps", "-o", str(tmp_path / "set"), *flags]) == 0
    expected = api.pattern("stamps", preset="leaves", size=32, layers=1, images=files)
    assert np.array_equal(api.load(tmp_path / "set").images("color"), expected.images("color"))


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["dots"], "dots"),
        (["waves", "--image", "a.png"], "--image"),
        (["fractal", "--preset", "x"], "--preset"),
    ],
)
def test_bad_input_is_one_line(words, named, tmp_path, capsys):
    assert cli.main(["pattern", *words, "-o", str(tmp_path / "set")]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert named in line
    assert not (tmp_path / "set").exists()


def test_a_folders_images_come_in_the_same_order_on_every_system(tmp_path):
    for name in ("a.png", "B.png"):
        write_file(tmp_path / name, noise(4))
    assert api.pattern("stamps", images=tmp_path, size=16, variants=1).origin["images"] == ["B.png", "a.png"]
