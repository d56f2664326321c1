"""The default finds pieces by itself, and such a set goes wherever another does."""

import json

import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.files import png
from seamless_textures.core.generators.preview import Outlined
from seamless_textures.core.numerics.filters import outlines
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images
from seamless_textures.seamless_addon.nodes.builder import Builder
from seamless_textures.seamless_addon.nodes.tiles.record import tile_group
from seamless_textures.seamless_addon.nodes.versions import material_tree
from support import surfaces
from support.masonry import flat_pieces, labels_of, wall
from support.render import add_floor, look_at, render


@pytest.fixture
def bricks(tmp_path):
    (path := tmp_path / "bricks.png").write_bytes(png.encode(wall()["color"]))
    return path


@pytest.fixture
def gravel(tmp_path):
    (path := tmp_path / "gravel.png").write_bytes(png.encode(surfaces.photo(96, 96)))
    return path


def described(folder):
    return json.loads((folder / "tileset.json").read_text("utf-8"))


def test_the_default_lays_pieces_says_so_and_can_be_made_again(blender, bricks, tmp_path):
    made = api.tile(bricks, tmp_path / "set")
    assert made.origin["notes"][-1].startswith("Found 48 whole pieces")
    assert (described(tmp_path / "set")["format"], made.origin["method"], len(made.tiles)) == (2, "pieces", 8)
    for other in (api.load(tmp_path / "set"), api.remake(tmp_path / "set")):
        assert np.array_equal(api.layout(other, (2, 2), seed=5), api.layout(made, (2, 2), seed=5))
    api.tile(bricks, tmp_path / "set", method="quilt", variants=1, force=True)
    assert sorted(each.name for each in (tmp_path / "set").iterdir()) == ["color_0.png", "tileset.json"]
    assert described(tmp_path / "set")["format"] == 1


@pytest.mark.parametrize("options", [{"overlap": 0.27}, {"size": 96}, {"symmetry": "half"}, {"classes": 1}])
def test_an_option_of_quilting_still_quilts(blender, bricks, options):
    made = api.tile(bricks, variants=1, **options)
    assert (made.origin["method"], made.pieces) == ("quilt", None)


def test_with_no_pieces_the_default_quilts_and_the_method_names_a_cure(blender, gravel, tmp_path):
    made = api.tile(gravel)
    assert made.origin["method"] == "quilt"
    assert made.origin["notes"][-1].startswith("Chose quarter tiles")
    assert np.array_equal(
        made.images("color"), api.tile(gravel, method="quilt", variants=len(made.tiles)).images("color")
    )
    with pytest.raises(SeamlessError, match=r"gravel.png: .*joint mask or the rows and columns"):
        api.tile(gravel, tmp_path / "set", method="pieces")
    assert not (tmp_path / "set").exists()
    with pytest.raises(SeamlessError, match="bond is an option of method pieces"):
        api.tile(gravel, bond="stack", patch=20)


def test_a_joint_mask_is_cropped_with_the_source_and_remembered(blender, bricks, tmp_path):
    pairs = labels_of("stack") // 8 * 4 + labels_of("stack") % 4
    (mask := tmp_path / "lines.png").write_bytes(png.encode(outlines(pairs, True)[..., None] * np.uint8(255)))
    assert api.tile(bricks, tmp_path / "set", joints=mask, variants=2).origin["chosen"]["pieces"] == 24
    assert api.remake(tmp_path / "set", crop="30,31,220,240").origin["chosen"]["pieces"] == 8


def test_the_preview_outlines_what_was_found(blender, bricks):
    shown = api.preview(bricks)
    assert isinstance(shown, Outlined)
    assert 0.03 < (shown.tiles == (0, 255, 255)).all(axis=2).mean() < 0.2
    assert not isinstance(api.preview(bricks, method="quilt"), Outlined)


@pytest.mark.parametrize(("damage", "message"), [("gone", "pieces.png"), ("grey", "must be in colour")])
def test_a_damaged_picture_of_the_pieces_is_named(blender, tmp_path, damage, message):
    api.save(flat_pieces(), tmp_path / "set")
    (tmp_path / "set/pieces.png").unlink()
    if damage == "grey":
        (tmp_path / "set/pieces.png").write_bytes(png.encode(np.zeros((4, 4, 1), np.uint8)))
    with pytest.raises(SeamlessError, match=message):
        api.load(tmp_path / "set")


def test_shifting_painting_and_replacing_take_a_set_of_pieces(blender):
    tileset, floor = flat_pieces(count=2), add_floor()
    assert api.shift(tileset, amount=0.01).pieces is None
    assert np.array_equal(
        api.painted(api.start_painting(tileset)).images("color"), tileset.as_cells().images("color")
    )
    material = api.apply(tileset.as_cells(), floor, mapping="uv")
    api.replace_tiles(material, tileset)
    assert np.array_equal(tile_group(material).pieces().anchors, tileset.pieces.anchors)
    assert api.preview_set(tileset).laid.std() > 20


def test_an_artists_brick_material_is_made_seamless_piece_by_piece(blender):
    b = Builder(material_tree(material := blender.data.materials.new("wall")))
    b.tree.nodes.clear()
    texture = b.node("TexImage", image=images.pack("wall", wall()["color"], color=True))
    b.node(
        "OutputMaterial",
        {
            "Surface": b.node(
                "BsdfPrincipled",
                {"Emission Color": texture["Color"], "Emission Strength": 1, "Base Color": texture["Color"]},
            )[0]
        },
    )
    add_floor(material, high=(2, 2))
    look_at((1, 1, 0), span=2)
    before = render(size=192)[..., 0]
    assert api.make_seamless(material)[-1].startswith("Found 48 whole pieces")
    after = render(size=192)[..., 0]
    assert ((before < 0.06) == (after < 0.06)).mean() > 0.88
    assert np.abs(after[:96] - after[96:]).mean() > 0.05


def test_a_candidate_heeds_the_options_that_come_with_it(blender, bricks):
    assert api.tile(bricks, candidate="pieces", bond="stack", variants=1).origin["chosen"]["bond"] == "stack"
    assert api.tile(bricks, candidate="lattice", symmetry="half", variants=1).symmetry == "half"
    with pytest.raises(SeamlessError, match="candidate is an option of method auto"):
        api.tile(bricks, candidate="large", bond="stack")
