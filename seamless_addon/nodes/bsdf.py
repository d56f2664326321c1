"""The outputs of our node groups, and the Principled BSDF that they feed."""

from bpy.types import Material, NodeTree

from ...core.numerics.maths import Operand
from .builder import Builder
from .fallback import show_means
from .versions import material_tree

OUTPUT_KINDS = {"Color": "Color", "Emission": "Color"}


BSDF_INPUTS = {
    "Color": "Base Color",
    "Metallic": "Metallic",
    "Roughness": "Roughness",
    "Alpha": "Alpha",
    "Normal": "Normal",
    "Specular": "Specular IOR Level",
    "Emission": "Emission Color",
}


def shade_with(material: Material, group: NodeTree) -> None:
    """Makes the material: group -> Principled BSDF -> Material Output."""
    b = Builder(material_tree(material))
    b.tree.nodes.clear()
    outputs = b.call(group).outputs()
    inputs: dict[str, Operand] = {
        target: outputs[key] for key, target in BSDF_INPUTS.items() if key in outputs
    }
    if "Emission" in outputs:
        inputs["Emission Strength"] = 1
    final = {"Surface": b.node("BsdfPrincipled", inputs)[0]}
    if "Displacement" in outputs:
        final["Displacement"] = outputs["Displacement"]
        # What the mesh is too coarse for comes from the normal map, or else from bump.
        material.displacement_method = "DISPLACEMENT" if "Normal" in outputs else "BOTH"
    b.node("OutputMaterial", final)
    b.finish()
    show_means(material)
