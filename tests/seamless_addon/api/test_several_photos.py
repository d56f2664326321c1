"""Several photos of one surface make one set."""

import re

import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.files import png
from seamless_textures.core.pixels import blur, from_float, resize, to_float
from seamless_textures.seamless_addon import api, cli
from support.snapshots import gingham, match, snapshot
from support.surfaces import photo


def written(folder, *pictures):
    paths = [folder / f"IMG_{101 + number}.png" for number in range(len(pictures))]
    for path, picture in zip(paths, pictures, strict=True):
        path.write_bytes(png.encode(picture))
    return paths


def test_photos_are_matched_in_colour_and_scale_and_all_are_used(blender, tmp_path):
    first, second = photo(300, 240, 3), photo(300, 240, 3, seed=5)
    first[..., 2] += np.arange(240, dtype=np.uint8)[:, None] % 2 * 12  # Faint lines tell its pixels.
    nearer = from_float(to_float(resize(second, 420, 336)) * (0.7, 0.65, 0.55), np.uint8)
    made = api.tile(written(tmp_path, first, nearer), tmp_path / "set")
    (scale,) = re.findall(r"IMG_102.png, scaled to (\d+)%", " ".join(made.origin["notes"]))
    assert int(scale) == pytest.approx(100 / 1.4, abs=5)
    laid = to_float(api.layout(made, (3, 3)))
    assert laid.mean(axis=(0, 1)) == pytest.approx(to_float(first).mean(axis=(0, 1)), rel=0.04)
    assert blur(laid[::2, ::2, 0], 12).std() < 1.5 * blur(to_float(first)[::2, ::2, 0], 12).std()
    hue = laid[..., 2] - laid[..., 1]
    marked = blur(sum(np.abs(np.diff(hue, axis=axis))[:400, :400] for axis in (0, 1)), 6) > 0.025
    assert 0.25 < marked.mean() < 0.75
    assert np.array_equal(api.remake(tmp_path / "set").images("color"), made.images("color"))


def test_photos_of_a_regular_pattern_share_one_lattice(blender, tmp_path):
    made = api.tile(written(tmp_path, snapshot(gingham, 0, bend=3), snapshot(gingham, 1, bend=3, scale=1.3)))
    assert made.origin["chosen"]["candidate"] == "lattice"
    across, down = (round(side / 32) * 32 / side for side in made.size)
    assert match(api.layout(made, (2, 2)), lambda y, x: gingham(y * down, x * across), 64) > 0.85


def test_photos_of_two_surfaces_are_refused(blender, tmp_path):
    files = written(tmp_path, photo(), photo(seed=3) // np.array([3, 1, 3], np.uint8))
    with pytest.raises(SeamlessError, match=r"IMG_102\.png shows another surface"):
        api.tile(files, tmp_path / "set")
    assert not (tmp_path / "set").exists()


def test_the_command_line_takes_them(blender, tmp_path, capsys):
    files = written(tmp_path, photo(), photo(seed=3))
    assert cli.main(["tile", *map(str, files), "-o", str(tmp_path / "set"), "--size", "64"]) == 0
    assert "color: also IMG_102.png" in capsys.readouterr().out
