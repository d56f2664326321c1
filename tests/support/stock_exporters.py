"""Blender's own exporters, and the colour and roughness that their files hold."""

import re

import bpy
import numpy as np

from support import gltf

SUFFIXES = (".glb", ".fbx", ".obj", ".usda")


def write(path):
    """Exports the scene as File > Export does."""
    exporters = {
        ".glb": bpy.ops.export_scene.gltf,
        ".fbx": bpy.ops.export_scene.fbx,
        ".obj": bpy.ops.wm.obj_export,
        ".usda": bpy.ops.wm.usd_export,
    }
    assert exporters[path.suffix](filepath=str(path)) == {"FINISHED"}
    return path


def color_and_roughness(path):
    """Returns the linear red, green and blue and the roughness of the file's only material."""
    if path.suffix == ".glb":
        (material,) = gltf.document(path)["materials"]
        values = material["pbrMetallicRoughness"]
        return np.array([*values["baseColorFactor"][:3], values["roughnessFactor"]])
    if path.suffix == ".fbx":
        from io_scene_fbx.parse_fbx import parse

        objects = next(each for each in parse(str(path))[0].elems if each.id == b"Objects")
        (material,) = (each for each in objects.elems if each.id == b"Material")
        values = {each.props[0]: each.props[4:] for each in material.elems[-1].elems}
        return np.array([*values[b"DiffuseColor"], 1 - values[b"Shininess"][0] ** 0.5 / 10])
    if path.suffix == ".obj":
        text = path.with_suffix(".mtl").read_text()
        shininess = float(re.search(r"^Ns (\S+)", text, re.M)[1])
        color = re.search(r"^Kd (.+)", text, re.M)[1].split()
        return np.array([*map(float, color), 1 - (shininess / 1000) ** 0.5])
    text = path.read_text()
    color = re.search(r"inputs:diffuseColor = \((.+)\)", text)[1].split(",")
    return np.array([*map(float, color), float(re.search(r"inputs:roughness = (\S+)", text)[1])])
