"""The options of synthesis by co-occurrence."""

from __future__ import annotations

from dataclasses import dataclass

from ...errors import SeamlessError
from ...options import Options, option
from ...set_options import SetOptions, symmetry_option


@dataclass(frozen=True, kw_only=True)
class VoteOptions(Options):
    extended: bool = option(
        True,
        "bool",
        "Extended",
        "Fewer stray pixels: settle a weak vote by the mean of the corners (E-TFMCM). Off is TFMCM",
    )
    convert: bool = option(
        True,
        "bool",
        "Split Levels",
        "Keep the commonest tones from spreading into flat patches, by splitting crowded grey levels",
    )
    count_difference: int | None = option(
        None,
        "int",
        "Count Difference",
        "Split until the fullest level holds at most this many pixels more than the mean. "
        "Finer splitting gives a grain nearer to the source's",
        low=1,
    )
    levels: int | None = option(
        None,
        "int",
        "Levels",
        "Split until there are this many levels. Finer splitting gives a grain nearer to the source's",
        low=2,
    )
    refine: int = option(
        3,
        "int",
        "Refine",
        "Passes of neighbourhood matching at each scale, which keep shapes whole. 0 leaves the votes alone",
        low=0,
        high=16,
    )
    match_tones: bool = option(
        True, "bool", "Match Tones", "Give each tile the source's histogram. Off, pixels are only copied"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        targets = [name for name in ("count_difference", "levels") if getattr(self, name) is not None]
        if len(targets) > 1:
            raise SeamlessError("count_difference and levels both say how far to split: give only one")
        if targets and not self.convert:
            raise SeamlessError(f"{targets[0]} says how far to split the levels, but convert is off")


@dataclass(frozen=True, kw_only=True)
class CooccurrenceOptions(VoteOptions, SetOptions):
    symmetry: str = symmetry_option("translate")
