import random
from contextlib import suppress
from pathlib import Path

import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.maps.names import match

# Each file, with the maps that it should give.
SETS = {
    "Metal": {"Metal_Color.png": "color", "Metal_Roughness.png": "roughness", "Metal_Normal.png": "normal"},
    "mud_01": {
        "mud_01_diff_8k.jpg": "color",
        "mud_01_diff_2k.png": "",
        "mud_01_Nor_8k.png": "normal",
        "mud_01_arm_8k.jpg": "roughness metallic ao",
        "mud_01_rough_ao_8k.jpg": "",
        "mud_01_preview.jpg": "",
        "._mud_01_disp_8k.png": "",
        "licence.txt": "",
    },
    "Mud 01": {"Mud 01_COLOUR.JPG": "color", "mud_01_Nor_8k.png": "normal", "preview.png": ""},
    "Metal009": {
        "Metal009.png": "",
        "Metal009_2K-JPG_Color.jpg": "color",
        "Metal009_2K-JPG_Metalness.jpg": "metallic",
        "Metal009_2K-JPG_NormalDX.jpg": "",
        "Metal009_2K-JPG_NormalGL.jpg": "normal",
        "Metal009_2K-JPG_AmbientOcclusion.jpg": "ao",
    },
    "vl0mfbllw": {
        "vl0mfbllw_4K_Albedo.jpg": "color",
        "vl0mfbllw_4K_Bump.jpg": "",
        "vl0mfbllw_4K_Cavity.jpg": "",
        "vl0mfbllw_4K_Displacement.exr": "height",
        "vl0mfbllw_4K_Displacement.jpg": "",
        "vl0mfbllw_4K_Gloss.jpg": "",
        "vl0mfbllw_4K_Normal_LOD0.jpg": "normal",
        "vl0mfbllw_4K_Roughness.jpg": "roughness",
        "vl0mfbllw_Preview.png": "",
    },
    "MetalRough002": {
        "MetalRough002_COL_VAR1_3K_METALNESS.jpg": "color",
        "MetalRough002_COL_VAR2_3K_METALNESS.jpg": "",
        "MetalRough002_DISP_3K_METALNESS.jpg": "",
        "MetalRough002_DISP16_3K_METALNESS.tif": "height",
        "MetalRough002_METALNESS_3K_METALNESS.jpg": "metallic",
        "MetalRough002_GLOSS_3K_SPECULAR.jpg": "roughness",
        "MetalRough002_NRM_3K.jpg": "normal",
        "MetalRough002_Sphere.png": "",
    },
    "Stone_Wall_013": {
        "Stone_Wall_013_basecolor.jpg": "color",
        "Stone_Wall_013_ambientOcclusion.jpg": "ao",
        "Stone_Wall_013_height.png": "height",
        "Material_1543.jpg": "",
    },
    "hull": {
        "hull_Base_Color.1001.png": "color",
        "hull_Normal_DirectX.1001.png": "",
        "hull_Normal_OpenGL.1001.png": "normal",
        "hull_Mixed_AO.1001.png": "ao",
        "hull_OcclusionRoughnessMetallic.1001.png": "roughness metallic",
        "hull_Emissive.1001.png": "emission",
    },
    "T_Rock": {"T_Rock_D.tga": "color", "T_Rock_N.tga": "normal", "T_Rock_ORM.tga": "roughness metallic ao"},
    "rusty_metal": {"rusty_metal.jpg": "color", "rusty_metal_normal.jpg": "normal"},
    "石畳": {"石畳_color.png": "color", "石畳_normalmap.png": "normal", "石畳_metal.png": "metallic"},
    "oak": {"albedo_oak.png": "color", "normal_oak.png": "normal", "rough_oak.png": "roughness"},
    "download": {"color.png": "color", "rough.png": "roughness", "opacity.png": "alpha"},
    "IMG_2041": {"IMG_2041.jpg": "color", "baked_normal.png": "normal"},
    "slate": {"slate_height.png": "height", "slate_normal.png": "normal"},
    "rock": {
        "rockalbedo.png": "color",
        "rocknormal.png": "normal",
        "rockao.png": "ao",
        "rockroughnessmap.png": "roughness",
    },
    "moss": {"moss_albedo_height.png": "color height", "moss_normal_roughness.png": "normal roughness"},
    "Rough_Metal": {"Rough_Metal_Color.png": "color", "Rough_Metal_Roughness.png": "roughness"},
    "Coat": {"Coat_Color.png": "color", "Coat_Normal.png": "normal"},
    "old_world": {"old_world_color.png": "color", "old_world_normal.png": "normal"},
    "car": {
        "car_BaseColor.png": "color",
        "car_BaseColor.png.meta": "",
        "car_BaseColor.ktx2": "",
        "car_CoatNormal.png": "",
        "car_CoatRoughness.png": "",
        "car_SpecularColor.png": "",
        "car_normal_object.png": "",
        "car_world_space_normals.png": "",
        "car_normal_tangent.png": "normal",
        "car_Roughness.tx": "roughness",
    },
    "bark": {"bark_albedo_height.png": "color height"},
    "wall_normal": {"wall_normal.png": "color"},
}


@pytest.mark.parametrize("name", SETS)
def test_each_file_gives_its_maps(name):
    found = match([Path("download", file) for file in SETS[name]])
    taken = {f: " ".join(p.content.name for p in found.picks if p.path.name == f) for f in SETS[name]}
    assert taken == SETS[name]
    assert {path.name for path in found.left_out} == {file for file, maps in taken.items() if not maps}
    assert found.name == name


@pytest.mark.parametrize(
    ("ending", "convention"),
    [
        ("NormalDX", "directx"),
        ("normaldx", "directx"),
        ("nor_dx_4k", "directx"),
        ("DirectX_Normal", "directx"),
        ("normal-ogl", "opengl"),
        ("NormalOpenGL", "opengl"),
        ("NRM", None),
    ],
)
def test_normal_labels(ending, convention):
    normal = match([Path("a_color.png"), Path(f"a_{ending}.png")]).picks[1]
    assert (normal.content.name, normal.convention) == ("normal", convention)


@pytest.mark.parametrize(
    ("files", "candidates"),
    [
        ("gravel.jpg sand.jpg", "gravel.jpg, sand.jpg"),
        ("gravel.jpg rusty_metal.jpg", "gravel.jpg, rusty_metal.jpg"),
        ("floor.jpg metal_floor.jpg rough_floor.jpg", "floor.jpg, metal_floor.jpg, rough_floor.jpg"),
        ("rock_c.jpg rock_d.jpg", "rock_c.jpg, rock_d.jpg"),
        ("a_col.png a_nrm.png b_col.png b_nrm.png", "a_col.png, b_col.png"),
        ("a/color.png b/color.png", "a.color.png, b.color.png"),
    ],
)
def test_what_is_ambiguous_lists_the_candidates(files, candidates):
    with pytest.raises(SeamlessError, match=candidates):
        match([Path(file) for file in files.split()])


def test_any_names_are_all_accounted_for_in_any_order():
    rng = random.Random(0)
    words = ["a", "Metal", "N", "color", "arm", "4K", "dx", "16", "preview", "(", "İ", "normal", "cavity", ""]
    for _ in range(2000):
        paths = [Path("_".join(rng.choices(words, k=rng.randint(1, 3))) + ".png") for _ in range(3)]
        with suppress(SeamlessError):
            found = match(paths)
            assert {pick.path for pick in found.picks} ^ set(found.left_out) == set(paths)
            assert match(paths[::-1]) == found


@pytest.mark.parametrize(
    ("endings", "expected"),
    [
        ("MaskMap mask_map MADS MAS MetallicOcclusionGloss", "-roughness3 metallic0 ao1"),
        ("MetallicGloss MetallicSmoothness metallic_smoothness MetallicGlossMap", "-roughness3 metallic0"),
        ("SpecularGloss SpecularGlossiness specgloss SpecularSmoothness", "-roughness3 specular"),
        ("RMAO RMA rmo roughness_metallic_ao RoughMetalAO", "roughness0 metallic1 ao2"),
        ("ORM AORM arm ao_rough_metal OcclusionRoughnessMetallic ORM_packed", "roughness1 metallic2 ao0"),
        ("MRAO MRO MetallicRoughnessAO", "roughness1 metallic0 ao2"),
        ("ORMH ARMD", "height3 roughness1 metallic2 ao0"),
        ("ORD ORDp", "height2 roughness1 ao0"),
        ("metallicRoughness metal_rough RoughnessMetallic MR", "roughness1 metallic2"),
        ("metallicmap Metalness metallic_mask base_metalness M", "metallic"),
        ("specularmap SpecularLevel spec", "specular"),
        ("glossmap Smoothness gloss_v2 roughness_inverted InvRoughness", "-roughness"),
        ("aomap AO_Map ambient_occlusion Mixed_AO", "ao"),
        ("transparency OpacityMask geometry_opacity", "alpha"),
        ("depth depthmap Parallax height_displacement", "height"),
        ("ddna NormalGloss", "normal -roughness3"),
        ("NH normal_height", "normal height3"),
        ("TangentNormal normal_tangent_space nohq NormalBump", "normal"),
    ],
)
def test_the_ways_to_name_and_pack_maps(endings, expected):
    for ending in endings.split():
        found = match([Path("rock_albedo.png"), Path(f"rock_{ending}.png")])
        held = [pick.content for pick in found.picks[1:]]
        said = [f"{'-' * c.inverted}{c.name}{'' if c.channel is None else c.channel}" for c in held]
        assert (found.name, " ".join(said)) == ("rock", expected), ending
