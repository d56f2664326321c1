"""The generators that make a tile set from a source. The api, flags and panel are built from `GENERATORS`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from ..errors import SeamlessError
from ..options import Options
from ..set_options import SetOptions
from ..tileset import TileSet
from .cooccurrence.options import CooccurrenceOptions, VoteOptions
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
}


def generator_options(method: str, values: dict[str, Any]) -> SetOptions:
    if method not in tuple(GENERATORS):
        raise SeamlessError(f"method must be one of {', '.join(GENERATORS)}, not {method!r}")
    for other, each in GENERATORS.items():
        for name in each.own.names():
            if other != method and name in values:
                raise SeamlessError(f"{name} is an option of method {other}, but the method is {method}")
    return GENERATORS[method].options.of(**values)
