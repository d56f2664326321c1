"""Apply and export see the mesh that renders."""

import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.pixels import srgb_to_linear, to_float
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.mesh.arrays import values
from seamless_textures.seamless_addon.nodes.tiles.record import group_node
from support.noise_sets import noise_set
from support.render import add_floor, add_mesh, look_at, render, shade


def test_a_uv_cell_has_its_size_on_the_surface_that_modifiers_make(blender):
    blender.ops.mesh.primitive_cube_add()
    obj = blender.context.object
    flat = group_node(api.apply(noise_set(), cell_size=1)).inputs["Scale"].default_value
    obj.modifiers.new("Displace", "DISPLACE").strength = 2 * 3**0.5  # Twice as large.
    obj.modifiers[0].show_viewport = False
    assert group_node(api.apply(noise_set(), cell_size=1)).inputs["Scale"].default_value == pytest.approx(
        2 * flat
    )


def test_a_modifier_that_drops_the_uv_map_is_named_as_the_cause(blender):
    blender.ops.mesh.primitive_cube_add()
    blender.context.object.modifiers.new("Remesh", "REMESH").mode = "BLOCKS"
    with pytest.raises(SeamlessError, match="loses its UV map to a modifier"):
        api.apply(noise_set())


def test_a_profile_that_a_screw_turns_into_faces_takes_tiles_and_exports(blender):
    obj = add_mesh([(1, 0, 0), (1, 0, 1)], [])
    obj.data.edges.add(1)
    obj.data.edges[0].vertices = (0, 1)
    obj.modifiers.new("Screw", "SCREW")
    with pytest.raises(SeamlessError, match="no faces but those of its modifiers"):
        api.apply(noise_set(), obj, mapping="surface")
    api.apply(noise_set(), obj, mapping="auto")
    assert len(api.export_copies(obj)[0].data.polygons) >= 16


def test_faces_that_geometry_nodes_make_show_the_tiles_and_export(blender):
    blender.ops.mesh.primitive_monkey_add()
    obj = blender.context.object
    blender.ops.node.new_geometry_nodes_modifier()
    tree = obj.modifiers[0].node_group
    tree.links.new(tree.nodes.new("GeometryNodeMeshCube").outputs[0], tree.links[0].to_socket)
    shade(api.apply(noise_set(), mapping="auto"), "Color")
    look_at((0, 0, 0), span=0.9)
    assert render().std() > 0.1
    assert api.export_copies(obj)[0].active_material.name.endswith("Export")


@pytest.mark.parametrize("mapping", ["uv", "world", "surface", "face"])
def test_a_disabled_object_is_taken_where_it_is_and_with_the_modifiers_that_render(blender, mapping):
    def exported(disabled):
        obj = add_floor()
        obj.hide_viewport, obj.location, obj.scale = disabled, (5, 0, 0), (2, 2, 2)
        obj.modifiers.new("Array", "ARRAY").show_viewport = not disabled
        obj.modifiers.new("Solidify", "SOLIDIFY").show_render = False
        api.apply(noise_set(), obj, mapping=mapping, cell_size=1)
        (copy,) = api.export_copies(obj)
        return values(copy.data.vertices, "co", np.float32, 3) + copy.location

    shown = exported(False)
    assert (shown.min(axis=0).tolist(), shown.max(axis=0).tolist(), len(shown) >= 15) == (
        [5, 0, 0],
        [9, 2, 0],
        True,
    )
    np.testing.assert_allclose(exported(True), shown, atol=1e-5)


def test_export_follows_the_uv_map_that_renders_whatever_its_name_and_place(blender):
    obj = add_floor()
    second = obj.data.uv_layers.new(name="seamless floor")
    second.uv.foreach_set("vector", 3 * values(second.uv, "vector", np.float32, 2).ravel())
    second.active_render = True
    api.apply(noise_set(), obj, scale=1)
    (copy,) = api.export_copies(obj)
    assert (len(copy.data.vertices), copy.data.uv_layers[0].name) == (16, "seamless floor")


@pytest.mark.parametrize("mapping", ["world", "surface"])
def test_a_wall_of_very_many_bricks_is_exported_by_cell_with_its_bricks_whole(blender, mapping):
    bricks, wall = api.pattern("masonry", size=128, courses=8), add_floor(high=(50, 50))
    api.apply(bricks, wall, mapping=mapping, cell_size=1)
    assert "chosen by cell" in api.export_notes(wall)[0]
    (copy,) = api.export_copies(wall)
    assert len(copy.data.polygons) < 2 * 50 * 50
    wall.hide_render, tree = True, copy.active_material.node_tree
    color = next(node for node in tree.nodes if node.label == "color")
    tree.links.new(color.outputs[0], tree.get_output_node("ALL").inputs["Surface"])
    look_at((1, 1, 0), span=2)
    assert (
        np.abs(render(size=256) - srgb_to_linear(to_float(api.layout(bricks.as_cells(), 2)))).mean() < 0.002
    )
    wall.scale = (0.1, 0.1, 1)
    api.apply(bricks, wall, mapping=mapping, cell_size=1)
    assert api.export_notes(wall) == []


def test_bricks_on_a_curved_surface_bake_to_what_renders(blender):
    obj = api.stage("sphere")
    material = api.apply(api.pattern("masonry", size=128, courses=8), obj, mapping="surface", cell_size=2)
    copy = api.bake(obj, size=256, samples=1)
    shade(material, "Color")
    tree = copy.active_material.node_tree
    color = next(node for node in tree.nodes if node.label == "color")
    tree.links.new(color.outputs[0], tree.get_output_node("ALL").inputs["Surface"])
    look_at((0, 0, 0), side=(1, -1, 0.3), span=1.2)
    obj.hide_render, copy.hide_render = False, True
    before = render(size=32, samples=16)
    obj.hide_render, copy.hide_render = True, False
    assert np.abs(render(size=32, samples=16) - before).mean() < 0.3 * before.std(axis=(0, 1)).mean()
