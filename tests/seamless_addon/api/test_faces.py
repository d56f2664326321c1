import bmesh
import bpy
import numpy as np
import pytest

from seamless_textures.core.mapping.faces.cells import choose_cells, corner_numbers
from seamless_textures.core.symmetry import turn_corners
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.mappings.material import options_of
from seamless_textures.seamless_addon.mesh.arrays import read_mesh, values
from seamless_textures.seamless_addon.mesh.face_attributes import read_cells
from seamless_textures.seamless_addon.nodes.tiles.record import group_node, tile_group
from support.noise_sets import RULES, TWO_CLASSES, noise_set
from support.patchwork import add_patchwork
from support.render import add_mesh

CLASSES = {"corners": TWO_CLASSES}


@pytest.fixture
def grid(blender):
    blender.ops.mesh.primitive_grid_add(x_subdivisions=8, y_subdivisions=8)
    return blender.context.object


def laid(obj):
    """(tile, turn) of each face's first cell."""
    cells, material = read_cells(obj.data)[0], obj.active_material
    faces = np.arange(len(cells.key))
    choice = choose_cells(
        tile_group(material).record.joining, cells, faces, *[faces * 0] * 3, options_of(material).seed
    )
    return list(zip(choice.tile.tolist(), choice.turn.tolist(), strict=True))


def assert_classes_agree(obj):
    mesh, (cells, points), classes = read_mesh(obj), read_cells(obj.data), {}
    numbers = corner_numbers(np.repeat(cells.sides, 4), points).reshape(-1, 4)
    table = tile_group(obj.active_material).record.joining.corners
    for (tile, turn), vertices, order in zip(
        laid(obj), mesh.corner_vertices.reshape(-1, 4), numbers, strict=True
    ):
        for vertex, number in zip(vertices, order, strict=True):
            wanted = turn_corners(table[tile], turn)[number]
            assert classes.setdefault(vertex, wanted) == wanted


@pytest.mark.parametrize("rule", [{}, CLASSES])
def test_edits_outlast_seeds_applying_again_and_saving(grid, rule, tmp_path):
    material = api.apply(noise_set(**rule), grid, mapping="face")
    before = laid(grid)
    assert api.reroll_faces(grid, faces=[0, 1, 9]) == 3
    assert all(laid(grid)[face] != before[face] for face in (0, 1, 9))
    tile, turn = laid(grid)[30]
    api.turn_faces(grid, faces=[30])
    assert laid(grid)[30] == (tile, (turn + 1) % 4)
    api.set_face_tile(grid, 1, faces=[60, 61])
    edited, faces = laid(grid), (0, 1, 9, 30, 60, 61)
    assert edited[60][0] == edited[61][0] == 1

    def assert_kept(obj):
        now = laid(obj)
        assert [now[face] for face in faces] == [edited[face] for face in faces]
        assert sum(a != b for a, b in zip(now, edited, strict=True)) > 35
        assert_classes_agree(obj)

    group_node(material).inputs["Seed"].default_value = 5
    assert_kept(grid)
    api.apply(noise_set(**rule), grid, mapping="face", seed=6)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    assert_kept(grid := bpy.data.objects["Grid"])
    api.reset_faces(grid, faces=faces)
    group_node(grid.active_material).inputs["Seed"].default_value = 0
    assert laid(grid) == before


def test_edits_that_another_set_cannot_keep_are_reset_and_told(grid):
    api.apply(noise_set(**RULES["quarter"]), grid, mapping="face")
    api.set_face_tile(grid, 5, faces=[0])
    api.turn_faces(grid, faces=[20])
    api.set_face_tile(grid, 1, faces=[40])
    api.apply(noise_set("half"), grid, mapping="face")
    assert "edits of 2 faces" in api.face_report(grid).notes[-1]
    assert np.flatnonzero(read_cells(grid.data)[0].seed >= 0).tolist() == [40]


@pytest.mark.parametrize(
    ("rule", "scale", "edit", "message"),
    [
        ({}, 1, lambda obj: api.set_face_tile(obj, 3, faces=[0]), "from 0 to 2"),
        ({}, 1, lambda obj: api.reroll_faces(obj, faces=[64]), "at most 63"),
        ({}, 1, lambda obj: api.reroll_faces(obj, faces=[]), "no selected face"),
        ({"symmetry": "translate"}, 1, lambda obj: api.turn_faces(obj, faces=[0]), "only upright"),
        (CLASSES, 2, lambda obj: api.turn_faces(obj, faces=[0]), "one cell"),
        (CLASSES, 2, lambda obj: api.set_face_tile(obj, 1, faces=[0]), "one of 0, 15"),
        (RULES["upright classes"], 1, lambda obj: api.set_face_tile(obj, 1, faces=[0, 1]), "would not join"),
        ({}, 1, lambda obj: api.apply(noise_set(), obj, mapping="face", scale=1.5), "whole number"),
        ({}, 1, lambda obj: api.apply(noise_set(), obj, mapping="face", scale=2, cell_size=1), "only one"),
        ({}, 1, lambda obj: api.apply(noise_set("domino"), obj, mapping="face"), "domino"),
    ],
)
def test_bad_input_changes_nothing(grid, rule, scale, edit, message):
    api.apply(noise_set(**rule), grid, mapping="face", scale=scale)
    before = read_cells(grid.data)[0]
    with pytest.raises(api.SeamlessError, match=message):
        edit(grid)
    assert all(map(np.array_equal, before, read_cells(grid.data)[0]))
    assert len(bpy.data.materials) == 1


def test_geometry_uvs_and_other_faces_stay(grid):
    api.apply(noise_set(), grid, mapping="face", scale=2)
    uvs, mesh = values(grid.data.uv_layers[0].uv, "vector", np.float32, 2), read_mesh(grid)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="DESELECT")
    next(iter(bmesh.from_edit_mesh(grid.data).faces)).select_set(True)
    api.apply(noise_set(), grid, mapping="face", scale=5)
    assert api.reroll_faces(grid) == 1
    assert grid.mode == "EDIT"
    bpy.ops.object.mode_set(mode="OBJECT")
    assert read_cells(grid.data)[0].counts[:, 0].tolist() == [5] + [2] * 63
    assert all(map(np.array_equal, mesh, read_mesh(grid)))
    assert len(grid.data.uv_layers) == 1 and not grid.modifiers
    assert np.array_equal(uvs, values(grid.data.uv_layers[0].uv, "vector", np.float32, 2))


def test_cells_stay_put_under_modifiers(blender):
    obj = add_patchwork()
    api.apply(noise_set(), obj, mapping="face")
    keys = read_cells(obj.data)[0].key
    obj.modifiers.new("Subdivision", "SUBSURF").levels = 1
    obj.modifiers.new("Mirror", "MIRROR")
    evaluated = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
    assert read_cells(evaluated)[0].key.tolist() == 2 * np.repeat(keys, read_mesh(obj).face_sizes).tolist()


def test_edges_that_will_show_get_selected(blender):
    blender.ops.mesh.primitive_cube_add()
    cube = blender.context.object
    api.apply(noise_set("translate"), cube, mapping="face")
    report = api.face_report(cube)
    assert report.seams.any() and f"{report.seams.sum()} edges will show" in report.notes[0]
    bpy.ops.object.mode_set(mode="EDIT")
    assert [edge.select for edge in bmesh.from_edit_mesh(cube.data).edges] == report.seams.tolist()


def test_a_cell_size_takes_away_stretch_and_the_rest_is_shown(blender):
    points = [(0, 0, 0), (1, 0, 0), (6, 0, 0), (0, 1, 0), (1, 1, 0), (6, 1, 0)]
    obj = add_mesh(points, [(0, 1, 4, 3), (1, 2, 5, 4)])
    api.apply(noise_set(), obj, mapping="face")
    assert api.select_stretched(obj) == 1
    assert [face.select for face in obj.data.polygons] == [False, True]
    material = api.apply(noise_set(maps=("height",)), obj, mapping="face", cell_size=0.5, depth=0.1)
    assert api.face_report(obj).stretch == pytest.approx(1, abs=1e-3)
    assert tile_group(material).values["Depth"] == pytest.approx(0.05)
    obj.scale = (3, 3, 3)
    blender.context.view_layer.update()
    for mapping, scale in (("uv", 6), ("world", 2)):
        assert options_of(api.apply(noise_set(), obj, mapping=mapping, cell_size=0.5)).scale == pytest.approx(
            scale
        )


def test_loose_flat_and_non_manifold_parts_do_not_stop_the_rest(blender):
    points = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (0, -1, 0), *[(5, 5, 5)] * 5]
    obj = add_mesh(points, [(0, 1, 2, 3), (1, 0, 4), (1, 0, 5), (6, 7, 8, 9)])
    obj.data.edges.add(1)
    obj.data.edges[-1].vertices = (10, 2)
    api.apply(noise_set(**CLASSES), obj, mapping="face")
    assert api.face_report(obj).seams.sum() == 1
    for attribute in obj.data.attributes:
        if attribute.data_type == "FLOAT_VECTOR":
            assert np.isfinite(values(attribute.data, "vector", np.float32, 3)).all()
