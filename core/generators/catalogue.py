"""The generators that make a tile set from a source. The api, flags and panel are built from `GENERATORS`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from ..errors import SeamlessError
from ..options import Options, option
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


CANDIDATES = {
    "pieces": ("Whole Pieces", "Find the bricks, planks or stones, and lay each one whole"),
    "lattice": ("In Step", "Rectify a regular pattern, and keep every patch in step with its lattice"),
    "quarter": ("Any Turn", "Patches and tiles make quarter turns, which repeats least"),
    "half": ("Half Turns", "Patches and tiles make half turns, which keeps a grain"),
    "translate": ("No Turns", "Nothing is turned, which keeps the direction of light and of drips"),
    "large": ("Large Patches", "Patches of most of the source keep its cracks, strata and patches of moss"),
}
"""The ways to tile a source among which the automatic method chooses."""


@dataclass(frozen=True, kw_only=True)
class CandidateOptions(Options):
    candidate: str | None = option(
        None,
        "choice",
        "Candidate",
        "Take this candidate, and not the one most like the source",
        choices=CANDIDATES,
    )


@dataclass(frozen=True, kw_only=True)
class AutomaticOptions(CandidateOptions, BondOptions, QuiltOptions):
    """All that either method has. `method_for` sees to it that one which is given is heeded."""

    variants: int | None = variants_option()  # type: ignore[assignment]


AUTOMATIC = "auto"
GENERATORS = {
    "quilt": Generator(
        "Patches",
        "Copy and join patches of the source. Suits most surfaces",
        "automatic:quilt_tiles",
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
        "automatic:piece_tiles",
        PiecesOptions,
        BondOptions,
        takes_mask=True,
    ),
    AUTOMATIC: Generator(
        "Automatic",
        "Sketch whole pieces and several kinds of patches, and take what is most like the source",
        "automatic:automatic_tiles",
        AutomaticOptions,
        CandidateOptions,
        takes_mask=True,
    ),
}


def method_for(method: str, values: Mapping[str, Any]) -> str:
    """`method`, unless that is automatic and one of the options given is only one method's."""
    if method != AUTOMATIC:
        return method
    given = {name for name, value in values.items() if value is not None}
    if "candidate" in given and not given & set(BondOptions.names()):
        return AUTOMATIC
    for name in ("quilt", "pieces"):
        if given & set(GENERATORS[name].own.names()):
            return name
    turning = values.get("symmetry", AUTOMATIC) not in (AUTOMATIC, "translate")
    return "quilt" if turning or given & {"size", "classes"} else AUTOMATIC


def generator_options(method: str, values: dict[str, Any]) -> SetOptions:
    if method not in tuple(GENERATORS):
        raise SeamlessError(f"method must be one of {', '.join(GENERATORS)}, not {method!r}")
    method = method_for(method, values)
    if values.get("candidate", method) in (None, method):  # It says no more than the method does.
        values = {name: value for name, value in values.items() if name != "candidate"}
    for other, each in GENERATORS.items():
        for name in each.own.names():
            if name in values and name not in GENERATORS[method].options.names():
                raise SeamlessError(f"{name} is an option of method {other}, but the method is {method}")
    return GENERATORS[method].options.of(**values)
