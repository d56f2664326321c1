import numpy as np
import pytest

from seamless_textures.core import SYMMETRIES, SeamlessError, lay_out
from seamless_textures.core.pixels import grey
from seamless_textures.core.source.derive import normals_of
from seamless_textures.seamless_addon import api, cli
from seamless_textures.seamless_addon.io import images
from support.shared import DATA, needs_shared
from support.surfaces import join_steps, photo


@pytest.fixture
def stained(tmp_path):
    """A folder with a photo that has a green stain, and beside it the stain's mask."""
    image, mask = photo(), np.zeros((160, 160, 1), np.uint8)
    image[60:90, 100:130], mask[60:90, 100:130] = (0, 255, 0), 255
    (tmp_path / "in").mkdir()
    images.write(tmp_path / "in/clay.png", image, color=True)
    images.write(tmp_path / "mask.png", mask, color=False)
    return tmp_path / "in"


def greenest(image):
    return (image[..., 1].astype(int) - image[..., 0]).max()


@pytest.mark.parametrize("method", ["quilt", "cooccurrence"])
@pytest.mark.parametrize("name", ["mask.png", "in/mask.png", "in/stain.png", "in/clay_mask.png"])
def test_what_is_masked_is_in_no_tile_wherever_the_mask_is_kept(stained, tmp_path, method, name):
    mask = (tmp_path / "mask.png").rename(tmp_path / name)
    made = api.tile(stained, mask=mask, method=method, size=48, variants=2)
    assert made.map_names == ("color",)
    assert max(map(greenest, made.images("color"))) < 20


def test_expand_takes_the_same_options(stained, tmp_path):
    assert greenest(api.expand(stained, size=400, tolerance=10, auto_mask=False)["color"]) > 100
    made = api.expand(stained, size=400, tolerance=10, mask=tmp_path / "mask.png", derive=True)
    assert set(made) == {"color", "height", "normal", "roughness"}
    assert greenest(made["color"]) < 20


def test_the_command_line_records_the_marks(stained, tmp_path):
    marks = [
        "--crop",
        "0,0,150,160",
        "--corners",
        "9,0 150,0 160,160 0,160",
        "--mask-shapes",
        "disc 115,75,25",
    ]
    assert (
        cli.main(["tile", str(stained), "-o", str(tmp_path / "set"), "--size", "32", "--derive", *marks]) == 0
    )
    made = api.load(tmp_path / "set")
    again = api.tile(stained, **made.origin["options"])
    assert made.origin["options"]["crop"] == "0,0,150,160"
    assert np.array_equal(made.tiles[0].maps["normal"], again.tiles[0].maps["normal"])


def test_a_mask_is_protected_and_a_missing_one_named(stained, tmp_path):
    (tmp_path / "set").mkdir()
    mask = (tmp_path / "mask.png").rename(tmp_path / "set/color_0.png")
    with pytest.raises(SeamlessError, match="holds the source"):
        api.tile(stained, tmp_path / "set", mask=mask, force=True)
    with pytest.raises(SeamlessError, match=r"mask: .*gone\.png"):
        api.tile(stained, mask=tmp_path / "gone.png")


@pytest.mark.parametrize("symmetry", SYMMETRIES)
@pytest.mark.parametrize("variants", [3, 16])
def test_derived_maps_are_as_seamless_as_the_colour(stained, symmetry, variants):
    made = api.tile(stained, crop="0,0,100,160", derive=True, size=48, symmetry=symmetry, variants=variants)
    # One short edge is a small sample, but tiles that do not join score about 3.6.
    assert max(join_steps(made, name).mean() for name in ("height", "roughness")) < 2
    laid = lay_out(made, 5, 5, map_name="normal")[1:-1, 1:-1] / 127.5 - 1
    whole = normals_of(grey(lay_out(made, 5, 5, map_name="height")), 1) * 2 - 1
    slopes, true = (each[..., :2] / each[..., 2:] for each in (laid, whole))
    assert np.abs(slopes - true * slopes.std() / true.std()).max() < 0.06


@needs_shared
def test_the_cobblestone_photo_becomes_a_clean_floor():
    def yellow(image):
        return ((image[..., 0].astype(int) - image[..., 2] > 170) & (image[..., 1] > 130)).mean()

    source = DATA / "photos/cobblestone.jpg"
    made = api.tile(
        source,
        corners="380,205 1190,5 1190,895 380,695",
        beyond=True,
        crop="230,0,970,900",
        mask_shapes="disc 868,580,64; disc 598,128,22",
        size=1024,
        variants=2,
        patch=400,
        overlap=0.35,
    )
    assert max(map(yellow, made.images("color"))) < yellow(images.read(source)) / 100
    assert join_steps(made, cells=2).mean() < 1.4
