"""Per-face mapping of large meshes."""

from benchmarks.harness import Figure, call, time_and_memory, timed


def mapped(side, symmetry, triangles):
    import bpy

    from seamless_textures.core import QuiltOptions, quilt_tiles
    from seamless_textures.seamless_addon import api
    from support.surfaces import photo

    tileset = quilt_tiles({"color": photo()}, QuiltOptions(size=64, symmetry=symmetry))
    bpy.ops.mesh.primitive_grid_add(
        x_subdivisions=side, y_subdivisions=side // (1 + triangles), calc_uvs=False
    )
    if triangles:
        bpy.ops.object.modifier_add(type="TRIANGULATE")
        bpy.ops.object.modifier_apply(modifier="Triangulate")
    return timed(lambda: api.apply(tileset, mapping="face"))


def figures(folder):
    tenth, whole = call(mapped, 316, "quarter", False), call(mapped, 1000, "quarter", False)
    yield from time_and_memory("A million quads mapped", whole, 10)
    yield Figure("The same, over a tenth as many", whole.seconds / tenth.seconds, "times", 15)
    yield Figure("The same, over a tenth as many: memory", whole.megabytes / tenth.megabytes, "times", 10)
    yield Figure("A million quads, following their flow", call(mapped, 1000, "half", False).seconds, "s", 10)
    yield Figure("A million triangles mapped", call(mapped, 1000, "quarter", True).seconds, "s", 10)
