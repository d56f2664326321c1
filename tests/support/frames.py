"""Scenes whose frame shows more than their objects' own meshes."""

import bpy
import numpy as np

from seamless_textures.seamless_addon.mesh.arrays import values
from support.render import add_floor, add_mesh


def area(objects):
    """Returns the area of mesh objects in the world."""
    total = 0
    for obj in objects:
        corners = _points(obj)[values(obj.data.loop_triangles, "vertices", np.intc, 3)]
        total += np.linalg.norm(np.cross(*np.diff(corners, axis=1).swapaxes(0, 1)), axis=1).sum() / 2
    return total


def lowest(obj):
    """Returns the height of an object's lowest point, as the viewport shows it."""
    return _points(obj)[:, 2].min()


def _points(obj):
    seen = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    matrix = np.array(seen.matrix_world)
    return values(seen.data.vertices, "co", np.float32, 3) @ matrix[:3, :3].T + matrix[:3, 3]


def collection_instance():
    """Returns an empty, and the cube of area 24 that it instances. The cube is in no scene."""
    bpy.ops.mesh.primitive_cube_add()
    cube, kit = bpy.context.object, bpy.data.collections.new("Kit")
    cube.users_collection[0].objects.unlink(cube)
    kit.objects.link(cube)
    empty = bpy.data.objects.new("Instance", None)
    empty.instance_type, empty.instance_collection, empty.location = "COLLECTION", kit, (5, 0, 0)
    bpy.context.scene.collection.objects.link(empty)
    return empty, cube


def scattered(*, instanced=True):
    """Returns an object whose Geometry Nodes put a square on four points at two sizes, and that square."""
    model = add_floor(low=(-0.2, -0.2), high=(0.2, 0.2))
    model.hide_render = True
    emitter = add_mesh([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)], [(0, 1, 2, 3)])
    tree = emitter.modifiers.new("Scatter", "NODES").node_group = bpy.data.node_groups.new(
        "", "GeometryNodeTree"
    )
    for way in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=way, socket_type="NodeSocketGeometry")
    kinds = ("InstanceOnPoints" if instanced else "MeshToPoints", "ObjectInfo", "InputPosition")
    place, source, position = (tree.nodes.new(f"GeometryNode{kind}") for kind in kinds)
    tree.links.new(tree.nodes.new("NodeGroupInput").outputs[0], place.inputs[0])
    tree.links.new(place.outputs[0], tree.nodes.new("NodeGroupOutput").inputs[0])
    if instanced:
        source.inputs["Object"].default_value, source.inputs["As Instance"].default_value = model, True
        parts, size = tree.nodes.new("ShaderNodeSeparateXYZ"), tree.nodes.new("ShaderNodeMath")
        size.inputs[1].default_value = 1.2
        tree.links.new(position.outputs[0], parts.inputs[0])
        tree.links.new(parts.outputs[0], size.inputs[0])
        tree.links.new(size.outputs[0], place.inputs["Scale"])
        tree.links.new(source.outputs["Geometry"], place.inputs["Instance"])
    return emitter, model


def hanging_cloth(dress):
    """Returns a selected sheet, pinned along one edge, after 15 frames. `dress` gives it a material."""
    bpy.ops.mesh.primitive_grid_add(x_subdivisions=4, y_subdivisions=4, size=1)
    cloth = bpy.context.object
    cloth.vertex_groups.new(name="Pin").add(range(5), 1, "REPLACE")
    cloth.modifiers.new("Cloth", "CLOTH").settings.vertex_group_mass = "Pin"
    dress(cloth)
    for frame in range(1, 16):
        bpy.context.scene.frame_set(frame)
    return cloth
