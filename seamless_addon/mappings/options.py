"""The options of a material, with the mappings that there are to choose from."""

from dataclasses import dataclass

from ...core.options import option
from ..nodes.tiles.options import LayingOptions
from .catalogue import MAPPINGS

AUTO = "auto"

_CHOICES = [(name, (each.label, each.summary)) for name, each in MAPPINGS.items()]
# Saved files hold a choice's place in this list, so that of `auto` is fixed.
_CHOICES.insert(5, (AUTO, ("Automatic", "Choose the mapping and the size to suit the object")))


@dataclass(frozen=True, kw_only=True)
class MaterialOptions(LayingOptions):
    mapping: str = option(
        "uv",
        "choice",
        "Mapping",
        "How the tiles lie on the object",
        choices=dict(_CHOICES),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.mapping != AUTO:
            MAPPINGS[self.mapping].check_options(self)
