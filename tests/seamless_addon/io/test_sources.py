import numpy as np
import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.maps.normals import encode, flip_green, handedness
from seamless_textures.core.pixels import blur, from_float
from seamless_textures.core.source.options import SourceOptions
from seamless_textures.seamless_addon.io import sources
from support.image_files import noise, write_file
from support.shared import DATA, needs_shared


def bumps():
    down, right = np.gradient(8 * blur(noise(1, np.float32, (64, 64))[..., 0], 2))
    return from_float(encode(-right, down, 1.0), np.uint8)


def test_packed_maps_are_split_and_each_file_is_accounted_for(tmp_path):
    color, arm, height = noise(4), noise(seed=1), noise(1, np.uint16)
    files = {"diff": color, "arm": arm, "disp": height.repeat(3, axis=2), "preview": color}
    for word, image in files.items():
        write_file(tmp_path / "textures" / f"mud_{word}_1k.png", image)
    source = sources.load([tmp_path])
    expected = {"color": color, "height": height, "roughness": arm[..., 1:2], "metallic": arm[..., 2:]}
    np.testing.assert_equal(source.maps, expected | {"ao": arm[..., :1]})
    assert (source.name, len(source.files)) == ("mud", 3)
    assert source.notes == (
        "color: mud_diff_1k.png",
        "height: mud_disp_1k.png",
        "roughness: mud_arm_1k.png, green channel",
        "metallic: mud_arm_1k.png, blue channel",
        "ao: mud_arm_1k.png, red channel",
        "left out: mud_preview_1k.png (a preview)",
    )


def test_gloss_is_inverted(tmp_path):
    files = [write_file(tmp_path / f"a_{word}.png", noise(1)) for word in ("col", "gloss")]
    np.testing.assert_array_equal(sources.load(files).maps["roughness"], 255 - noise(1))


@pytest.mark.parametrize(
    ("word", "directx", "normals"),
    [
        ("NormalGL", False, "auto"),
        ("NormalDX", True, "auto"),
        ("Normal", False, "auto"),
        ("Normal", True, "auto"),
        ("NormalGL", True, "directx"),
        ("NormalDX", False, "opengl"),
    ],
)
def test_normals_arrive_as_opengl(tmp_path, word, directx, normals):
    write_file(tmp_path / "a_Color.png", bumps())
    write_file(tmp_path / f"a_{word}.png", flip_green(bumps()) if directx else bumps())
    np.testing.assert_array_equal(
        sources.load([tmp_path], SourceOptions(normals=normals)).maps["normal"], bumps()
    )


def test_maps_of_other_sizes_stay_aligned_and_round(tmp_path):
    def disc(width, height):
        y, x = (np.mgrid[:height, :width] + 0.5) * [[[61 / height]], [[97 / width]]]
        return from_float(np.clip(20 - np.hypot(x - 30, y - 25), 0, 8)[..., None] / 8, np.uint8)

    for word, size in {"color": (97, 61), "height": (194, 122), "ao": (64, 64)}.items():
        write_file(tmp_path / f"a_{word}.png", disc(*size))
    source = sources.load([tmp_path])
    for image in source.maps.values():
        np.testing.assert_allclose(image.astype(int), disc(194, 122), atol=14)
    assert source.notes[0] == "color: a_color.png, resized from 97x61 to 194x122"


def test_bad_input_is_named(tmp_path):
    with pytest.raises(SeamlessError, match="holds no images"):
        sources.load([tmp_path])
    files = [write_file(tmp_path / f"a_{word}.png", noise(1)) for word in ("col", "normal")]
    with pytest.raises(SeamlessError, match=r"gone\.txt does not exist"):
        sources.load([files[0], tmp_path / "gone.txt"])
    with pytest.raises(SeamlessError, match=r"a_normal\.png is grey"):
        sources.load({"normal": files[1]})
    with pytest.raises(SeamlessError, match="normals must be one of"):
        sources.load(files, SourceOptions(normals="vulkan"))


@needs_shared
def test_real_sets_have_colour_roughness_or_height_and_opengl_normals():
    folders = sorted((DATA / "pbr").iterdir())
    assert folders
    for folder in folders:
        source = sources.load([folder])
        assert source.maps["color"].shape[2] == 3
        assert {"roughness", "height"} & set(source.maps)
        if folder.name == "fabric_pattern_07":  # Its normal map is broken.
            assert any("does not look like one" in note for note in source.notes)
        elif any(word in file.name.lower() for file in folder.iterdir() for word in ("nor", "nrm")):
            assert handedness(source.maps["normal"]) > 0.2, folder.name
        # That vendor's normals are far shorter than 1, and so get their blue anew.
        unusual = ("against", "packed", *["rebuilt"] * (folder.name != "PaintedPlaster010"))
        assert not any(word in note for note in source.notes for word in unusual)
        assert all("NormalDX" in note for note in source.notes if note.startswith("left out"))
