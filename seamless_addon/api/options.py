"""The option classes of the layers below `api`, from which the panels' properties and the flags are made."""

from ..export.bake_options import BakeOptions
from ..export.options import ExportOptions
from ..mappings.options import MaterialOptions
from ..mesh.block import BlockOptions
from ..mesh.units import metres_per_unit

__all__ = ["BakeOptions", "BlockOptions", "ExportOptions", "MaterialOptions", "metres_per_unit"]
