import random
import zipfile
from pathlib import Path

import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.files import library
from seamless_textures.core.maps import grouping, names
from support.systems import symlink


def lay_out(top, files):
    for file in files:
        outer, zipped, member = file.partition(".zip/")
        path = top / (f"{outer}.zip" if zipped else file)
        path.parent.mkdir(parents=True, exist_ok=True)
        if zipped:
            with zipfile.ZipFile(path, "a") as archive:
                archive.writestr(member, "")
        else:
            path.touch()
    return top


def pair(start, end=".jpg"):
    return [f"{start}{word}{end}" for word in ("Color", "Normal")]


# A download's name, its colour map, and its other files.
DOWNLOADS = {
    "Bricks102": [
        *pair("Bricks102_2K-JPG.zip/Bricks102_2K-JPG_"),
        *pair("Bricks102_1K-JPG.zip/Bricks102_1K-JPG_"),
        "Bricks102_1K-JPG.zip/Bricks102.png",
        "Bricks102_1K-JPG.zip/Bricks102_1K-JPG.usdc",
    ],
    "mud": [*pair("mud_4k/textures/mud_", "_4k.jpg"), *pair("mud_4k.zip/textures/mud_", "_4k.jpg")],
    "vl0mfb": [
        *pair("Rock_vl0mfb/vl0mfb_8K_"),
        *pair("Rock_vl0mfb/vl0mfb_16K_"),
        *pair("Rock_vl0mfb/Thumbs/1k/vl0mfb_1K_"),
        "Rock_vl0mfb/previews/vl0mfb_Popup_1920_sp.jpg",
        "Rock_vl0mfb/Rough_Rock_surface_Preview.png",
    ],
    "Ground003": [
        "Ground003/REGULAR/3K/Ground003_COL_VAR1_3K.jpg",
        "Ground003/REGULAR/3K/Ground003_NRM_3K.jpg",
        "Ground003/REGULAR/1K/Ground003_COL_VAR1_1K.jpg",
        "Ground003/Previews/Ground003_Flat.jpg",
    ],
    "Poliigon_Ash_4186": [
        *pair("Ash/4K/Poliigon_Ash_4186_"),
        *pair("Ash/2K/Poliigon_Ash_4186_"),
        "Ash/Poliigon_Ash_4186_Preview1.png",
    ],
    "Sand 002": ["Sand_SD/Sand 002_COLOR.JPG", "Sand_SD/Sand 002_NRM.JPG", "Sand_SD/Material_1543.jpg"],
    "hull": [*pair("export/hull_", "_2048.png"), *pair("export/hull_", "_512.png"), "export/shots/a.jpg"],
    "Дуб": [*pair("Дуб/maps/"), "Дуб/logo.png", "Дуб/tiles/color_0.png", "Дуб/tiles/tileset.json"],
    "मिट्टी": pair("मिट्टी_"),
    "oak": ["wood/oak.jpg", "wood/oak_normal.png"],
    "gravel": ["gravel.png", "gravel.jpg"],
}


@pytest.mark.parametrize("name", DOWNLOADS)
def test_a_download_is_one_surface(tmp_path, name):
    found = names.match(library.files_of_one(lay_out(tmp_path, DOWNLOADS[name])))
    assert (found.name, found.picks[0].path) == (name, tmp_path / DOWNLOADS[name][0])
    assert [pick.content.name for pick in found.picks] == ["color", "normal"][: 1 + (name != "gravel")]


def test_all_downloads_together_are_told_apart(tmp_path):
    entries = library.surfaces([lay_out(tmp_path, [file for files in DOWNLOADS.values() for file in files])])
    colours = {entry.name: names.match(entry.files).picks[0].path for entry in entries}
    assert colours == {name: tmp_path / files[0] for name, files in DOWNLOADS.items()}
    with pytest.raises(SeamlessError, match=r"holds 11 surfaces.*Sand 002_COLOR.JPG"):
        library.files_of_one(tmp_path)


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ([*pair("a_"), *pair("b_"), "a_preview.jpg", "c.jpg"], "a b c"),
        ([*pair("old/a_"), *pair("new/a_")], "new_a old_a"),
        (
            ["rusty_metal.jpg", "sand_color.jpg", "IMG_1024.jpg", "IMG_2048.jpg"],
            "IMG_1024 IMG_2048 rusty_metal sand_color",
        ),
        ([*pair("a/"), *pair("b.zip/"), "cut.zip", "notes.zip/read.txt"], "a b cut"),
        (["IMG_1.jpg", "baked_normal.png"], "IMG_1"),
    ],
)
def test_entries_have_names_of_their_own(tmp_path, files, expected):
    assert sorted(entry.name for entry in library.surfaces([lay_out(tmp_path, files)])) == expected.split()


@pytest.mark.parametrize(("wanted", "taken"), [(None, 4), (2, 2), (3, 2), (1, 2)])
def test_a_resolution_is_chosen_and_told(wanted, taken):
    found = names.match([Path(file) for file in DOWNLOADS["Poliigon_Ash_4186"]], wanted)
    assert {pick.path.parent.name for pick in found.picks} == {f"{taken}K"}
    assert found.notes == (f"resolution: {taken}K, of 2K, 4K",)


def test_a_link_back_up_is_followed_once(tmp_path):
    symlink(lay_out(tmp_path, pair("a/")) / "a" / "up", tmp_path)
    assert len(library.files_of_one(tmp_path)) == 2


def test_any_files_are_grouped_once_each_in_any_order():
    rng = random.Random(0)
    words = ["a", "b", "Metal", "N", "color", "arm", "4K", "maps", "(", "İ", "normal", "cavity", "512"]
    for _ in range(500):
        spelt = ["".join(rng.choice("_/") + word for word in rng.choices(words, k=3)) for _ in range(5)]
        paths = [Path(f"/top/x{name}.png") for name in spelt]
        groups = grouping.split(paths, Path("/top"))
        assert sorted(path for group in groups for path in group) == sorted(set(paths))
        assert grouping.split(paths[::-1], Path("/top")) == groups
