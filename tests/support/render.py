"""Small renders of the current scene, as linear RGB arrays with the top row first."""

import tempfile
from pathlib import Path

import bpy
import numpy as np
from mathutils import Vector

from seamless_textures.seamless_addon.nodes.tiles.record import group_node
from seamless_textures.seamless_addon.nodes.versions import eevee_engine
from support.systems import need_gpu

ENGINES = ("cycles", "eevee")


def _linked(name, data):
    item = bpy.data.objects.new(name, data)
    bpy.context.scene.collection.objects.link(item)
    return item


def add_mesh(vertices, faces, material=None):
    """An object whose UVs are its vertices' x and y."""
    mesh = bpy.data.meshes.new("mesh")
    mesh.from_pydata(vertices, [], faces)
    uvs = [value for loop in mesh.loops for value in vertices[loop.vertex_index][:2]]
    mesh.uv_layers.new().data.foreach_set("uv", uvs)
    mesh.materials.append(material)
    return _linked("mesh", mesh)


def add_floor(material=None, low=(0, 0), high=(1, 1)):
    (left, bottom), (right, top) = low, high
    corners = [(left, bottom, 0), (right, bottom, 0), (right, top, 0), (left, top, 0)]
    return add_mesh(corners, [(0, 1, 2, 3)], material)


def add_sun(towards, strength=np.pi):
    """A sun in the direction `towards`. At the default strength, matte white facing it renders as 1."""
    light = bpy.data.lights.new("sun", "SUN")
    light.energy, light.angle, light.use_shadow = strength, 0, False
    sun = _linked("sun", light)
    sun.rotation_euler = Vector(towards).to_track_quat("Z", "Y").to_euler()
    return sun


def look_at(target=(0.5, 0.5, 0), *, side=(0, 0, 1), span=1.0, distance=5.0):
    """An orthographic camera on one `side` of `target`, upright, that sees `span` along its longer side."""
    scene = bpy.context.scene
    camera = scene.camera = scene.camera or _linked("camera", bpy.data.cameras.new("camera"))
    camera.data.type, camera.data.ortho_scale = "ORTHO", span
    camera.location = Vector(target) + Vector(side).normalized() * distance
    above = tuple(side[:2]) == (0, 0) and side[2] > 0
    camera.rotation_euler = (0, 0, 0) if above else Vector(side).to_track_quat("Z", "Y").to_euler()
    return camera


def shade(material, output, *, lit=False):
    """Replaces the BSDF: an output of our group glows as it is or, `lit`, is matte white's normal."""
    tree = material.node_tree
    material.cycles.use_bump_map_correction = False  # In 4.2 it darkens every slope that faces away.
    shader = tree.nodes.new("ShaderNodeBsdfDiffuse" if lit else "ShaderNodeEmission")
    shader.inputs["Color"].default_value = (1, 1, 1, 1)
    tree.links.new(group_node(material).outputs[output], shader.inputs["Normal" if lit else "Color"])
    tree.links.new(shader.outputs[0], tree.get_output_node("ALL").inputs["Surface"])
    return material


def render(engine="cycles", size=64, *, samples=1):
    """With one sample, each pixel shows the point at its centre."""
    if engine == "eevee":
        need_gpu()
    scene = bpy.context.scene
    settings = scene.render
    # Mesa's software anisotropic filter blurs even at one texel to a pixel. In 5.x it became the scene's.
    owner = settings if hasattr(settings, "anisotropic_filter") else bpy.context.preferences.system
    owner.anisotropic_filter = "FILTER_0"
    settings.engine = "CYCLES" if engine == "cycles" else eevee_engine()
    settings.resolution_x, settings.resolution_y = (size, size) if isinstance(size, int) else size
    settings.resolution_percentage = 100
    scene.cycles.samples = scene.eevee.taa_render_samples = samples
    scene.cycles.use_denoising = False
    scene.cycles.filter_width, settings.filter_size = (0.01, 0) if samples == 1 else (1.5, 1.5)
    settings.image_settings.file_format, settings.image_settings.color_depth = "OPEN_EXR", "32"
    with tempfile.TemporaryDirectory() as folder:
        settings.filepath = str(Path(folder) / "render.exr")
        bpy.ops.render.render(write_still=True)
        return read_render(settings.filepath)


def read_render(path):
    image = bpy.data.images.load(str(path))
    pixels = np.empty((image.size[1], image.size[0], 4), np.float32)
    image.pixels.foreach_get(pixels.ravel())
    bpy.data.images.remove(image)
    return pixels[::-1, :, :3]
