"""The generators that make a tile set from a source. The api, flags and panel are built from `GENERATORS`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from ..errors import SeamlessError
from ..options import Options
from ..set_options import SetOptions
from ..tileset import TileSet
from .cooccurrence.options import CooccurrenceOptions, VoteOptions
from .pieces.options import BondOptions, PiecesOptions, variants_option
from .quilt.options import PatchOptions, QuiltOptions


@dataclass(frozen=True)
class Generator:
    label: str
    summary: str
    function: str
    """As module:name, from this folder. Panels need only the options, so it is imported when it is called."""
    options: type[SetOptions]
    own: type[Options]
    """The options that no other generator has."""
    takes_mask: bool = False
    """Whether it takes `usable`. If not, it is given the largest part of the source that is clear."""

    @property
    def make(self) -> Callable[..., TileSet]:
        """Takes the maps, the options, `progress`, and the pixels of each option that is an image."""
        module, name = self.function.split(":")
        return getattr(import_module(f".{module}", __package__), name)


@dataclass(frozen=True, kw_only=True)
class AutomaticOptions(BondOptions, QuiltOptions):
    """All that either method has. `method_for` sees to it that one which is given is heeded."""

    variants: int | None = variants_option()  # type: ignore[assignment]


AUTOMATIC = "auto"
GENERATORS = {
    "quilt": Generator(
        "Patches",
        "Copy and join patches of the source. Suits most surfaces",
        "quilt.tiles:quilt_tiles",
        QuiltOptions,
        PatchOptions,
        takes_mask=True,
    ),
    "cooccurrence": Generator(
        "Fine Grain",
        "Grow the texture pixel by pixel: sand, paper, plaster",
        "cooccurrence.tiles:cooccurrence_tiles",
        CooccurrenceOptions,
        VoteOptions,
    ),
    "pieces": Generator(
        "Whole Pieces",
        "Find the bricks, planks or stones, and lay each one whole",
        "pieces.tiles:piece_tiles",
        PiecesOptions,
        BondOptions,
        takes_mask=True,
    ),
    AUTOMATIC: Generator(
        "Automatic",
        "Whole pieces where the source has bricks, planks or stones, and patches elsewhere",
        "automatic:automatic_tiles",
        AutomaticOptions,
        Options,
        takes_mask=True,
    ),
}


def method_for(method: str, values: Mapping[str, Any]) -> str:
    """`method`, unless that is automatic and one of the options given is only one method's."""
    if method != AUTOMATIC:
        return method
    given = {name for name, value in values.items() if value is not None}
    for name in ("quilt", "pieces"):
        if given & set(GENERATORS[name].own.names()):
            return name
    turning = values.get("symmetry", AUTOMATIC) not in (AUTOMATIC, "translate")
    return "quilt" if turning or given & {"size", "classes"} else AUTOMATIC


def generator_options(method: str, values: dict[str, Any]) -> SetOptions:
    if method not in tuple(GENERATORS):
        raise SeamlessError(f"method must be one of {', '.join(GENERATORS)}, not {method!r}")
    method = method_for(method, values)
    for other, each in GENERATORS.items():
        for name in each.own.names():
            if name in values and name not in GENERATORS[method].options.names():
                raise SeamlessError(f"{name} is an option of method {other}, but the method is {method}")
    return GENERATORS[method].options.of(**values)
