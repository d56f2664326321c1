import json

import numpy as np
import pytest

from seamless_textures.core.maps.normals import flip_green
from seamless_textures.core.source.options import SourceOptions
from seamless_textures.seamless_addon import api, cli
from seamless_textures.seamless_addon.api.roles import source_roles, with_role
from seamless_textures.seamless_addon.io import sources
from support.image_files import noise, write_file
from support.surfaces import relief

COLOR, PACKED, GREY = (noise(channels, size=(48, 48), seed=channels) for channels in (4, 3, 1))
NORMAL = relief(48, 48)["normal"]


@pytest.fixture
def rock(tmp_path):
    for word, image in {"col": COLOR, "nor": NORMAL, "arm": PACKED, "cavity": GREY}.items():
        write_file(tmp_path / f"rock/rock_{word}.png", image)
    write_file(tmp_path / "other/scan.png", GREY)
    return tmp_path / "rock"


def maps(inputs, chosen):
    return sources.load(inputs, SourceOptions(map=chosen)).maps


@pytest.mark.parametrize(
    ("chosen", "changed"),
    [
        ("ao=rock_cavity.png", {"ao": GREY}),
        ({"Gloss": "ROCK_CAVITY"}, {"roughness": ~GREY}),
        ("height=../other/scan.png:invert", {"height": ~GREY}),
        (
            ["roughness=rock_arm.png:r", "metallic=none"],
            {"roughness": PACKED[..., :1], "ao": None, "metallic": None},
        ),
        ("height=rock_col.png:alpha", {"height": COLOR[..., 3:], "color": COLOR[..., :3]}),
        (
            "color=rock_col.png:rgb|normal=rock_nor.png:invert",
            {"color": COLOR[..., :3], "normal": flip_green(NORMAL)},
        ),
        ("none=rock_arm.png|none=rock_col.png", dict.fromkeys(("color", "roughness", "metallic", "ao"))),
        ("color=rock_arm.png", {"color": PACKED} | dict.fromkeys(("roughness", "metallic", "ao"))),
        ("mra=rock_arm.png", {"metallic": PACKED[..., :1], "ao": PACKED[..., 2:]}),
    ],
)
def test_the_user_has_the_last_word_and_the_used_files_alone_keep_it(rock, chosen, changed):
    expected = {name: image for name, image in (maps([rock], None) | changed).items() if image is not None}
    source = sources.load([rock], SourceOptions(map=chosen))
    np.testing.assert_equal(source.maps, expected)
    np.testing.assert_equal(sources.load(list(source.parts.values()), source.options).maps, expected)


@pytest.mark.parametrize(
    ("chosen", "cause"),
    [
        ("rock_arm.png", "must be written as in"),
        ("shine=rock_arm.png", "no map 'shine'"),
        ("ao=gone.png", "gone.png does not exist"),
        ("ao=rock_arm.png:q", "one of r, g, b, a"),
        ("ao=rock_arm.png:a", "rock_arm.png has no alpha"),
        ("ao=rock_arm.png:r|ao=rock_arm.png:g", "ao is given twice"),
        ("normal=rock_cavity.png", "rock_cavity.png is grey"),
        ("color=none|normal=none|none=rock_arm.png", "leaves no map"),
    ],
)
def test_a_bad_choice_is_one_line(rock, capsys, chosen, cause):
    assert cli.main(["tile", str(rock), "-o", str(rock.parent / "out"), "--map", chosen]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not (rock.parent / "out").exists()


def test_a_drives_colon_is_no_channel():
    assert SourceOptions(map={"gloss": r"D:\a b\c.png:G"}).map == r"roughness=D:\a b\c.png:green:invert"


def test_the_command_takes_files_of_any_names_and_a_re_roll_remembers(tmp_path):
    for name, image in {"1": PACKED, "2": COLOR}.items():
        write_file(tmp_path / f"in/{name}.png", image)
    scan = write_file(tmp_path / "scan.png", np.full((48, 48, 1), 55, np.uint8))
    chosen = ["--map", "color=2.png", "--map", "ao=1.png:b", "--map", f"gloss={scan}"]
    assert cli.main(["tile", str(tmp_path / "in"), "-o", str(tmp_path / "out"), "--size", "16", *chosen]) == 0
    assert json.dumps(str(tmp_path))[1:-1] not in (tmp_path / "out/tileset.json").read_text()
    again = api.remake(tmp_path / "out")
    np.testing.assert_equal(again.tiles[0].maps, api.load(tmp_path / "out").tiles[0].maps)
    assert (list(again.map_names), again.tiles[0].maps["roughness"].mean()) == (
        ["color", "roughness", "ao"],
        200,
    )


@pytest.mark.parametrize("pixels", [False, True])
def test_rows_are_listed_and_changed(rock, pixels):
    def rows(chosen):
        return {row.role or row.file: row for row in source_roles(rock, pixels=pixels, map=chosen)}

    first = rows(None)
    assert first["metallic"][:4] == ("rock_arm.png", "metallic", "blue", False)
    assert first["rock_cavity.png"].note == "cavity maps are not used"
    chosen = with_role(None, first["rock_cavity.png"], role="height")
    chosen = with_role(chosen, rows(chosen)["height"], inverted=True)
    chosen = with_role(chosen, first["metallic"], role=None)
    chosen = with_role(chosen, first["ao"], role="specular")
    chosen = with_role(chosen, first["normal"], inverted=True)
    assert [(row[:4], row.chosen) for row in rows(chosen).values()] == [
        (("rock_col.png", "color", None, False), False),
        (("rock_nor.png", "normal", None, True), True),
        (("rock_cavity.png", "height", None, True), True),
        (("rock_arm.png", "roughness", "green", False), False),
        (("rock_arm.png", "specular", "red", False), True),
    ]


def test_files_that_make_no_set_are_listed_with_the_cause(tmp_path):
    files = [write_file(tmp_path / f"{name}.png", PACKED) for name in "ab"]
    first, second = source_roles(files)
    assert (first.role, second.role) == (None, None)
    assert "could be the colour map" in first.note
    assert source_roles(files, map=with_role("", second, role="color"))[0][:2] == ("b.png", "color")


def test_expand_takes_choices_and_names_what_it_leaves_out(rock, capsys):
    words = [
        "expand",
        str(rock),
        "-o",
        str(rock.parent / "out"),
        "--size",
        "64",
        "--map",
        "none=rock_arm.png",
    ]
    assert cli.main(words) == 0
    assert "left out: rock_arm.png (as asked)" in capsys.readouterr().out
