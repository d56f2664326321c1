"""Chooses how to tile a source by the result: each way is sketched, laid out and compared with the source.

A candidate's cost is its flaws, and a little for how much it repeats. Some of that is known before it is
sketched, so candidates are tried from the cheapest, and only for as long as one could still win.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from ..errors import SeamlessError, WarningNote
from ..measure.resemblance import Flaws, turning_flaw
from ..options import width_and_height
from ..progress import Progress, silent
from ..set_options import SetOptions
from ..symmetry import TURNS
from .catalogue import AutomaticOptions
from .pieces.options import PiecesOptions, more_variants, suits_pieces
from .quilt.decide import LARGE_PATCH
from .quilt.exemplar import check_patch
from .quilt.options import QuiltOptions
from .survey import Survey

_REPETITION = {
    "pieces": 0.0,
    "lattice": 0.16,
    "few periods": 0.35,
    "quarter": 0.1,
    "half": 0.2,
    "translate": 0.3,
    "large": 0.05,
}
"""What a candidate costs beside its flaws. That of large patches is added to that of their symmetry."""

_CUT_UP = 0.3
"""What it costs, for their share of the contrast, that small patches cut a source's large features up."""

_ANY_SIDE = 0.01
"""The one-sided light from which a set's large patches stay upright: a knot shows which way is up."""

_RELAID = {"courses": 0.05, "crazy": 0.2}
"""What it costs that pieces are bent to fit joints that were drawn, and are only of the source's kind."""

_FEW_PERIODS = 0.3
"""Where one period is this share of the source, tiles that keep in step with it are nearly all alike."""

_FINEST_PERIOD, _UNSEEN = 8, 0.3
"""A sketch cannot show a period of fewer pixels breaking, so patches out of step are charged this for it."""

_FLAWLESS = 0.05
"""A surface that can be cut and turned at will with no more flaws than this has no pieces to look for."""

_LEAST_CELL = 0.75
"""Large patches are tried if a tile has this share of the source's side."""

_POOR_BECAUSE = {
    "broken": "the source's lines and pieces come out broken. A photo that is taken face on, "
    "and shows two whole repeats of the pattern each way, would help",
    "fused": "the source's stones or slabs come out cut and fused, as it shows too few of them whole. "
    "Step back to take in a dozen or more, paint a joint mask, or crop to the face of one",
    "lost": "the source's long lines and large patches come out cut short. "
    "Step back to take in several of them, add more photos, or crop them away",
    "patchy": "the tiles are blotchier than the source. Crop or mask the parts that differ from the rest",
    "turned": "the source's grain, courses or shadows do not keep their direction. "
    "The symmetry translate and the method quilt keep it",
}
"""For the worst of a candidate's `Flaws`, what one sees and what would help."""

Options = QuiltOptions | PiecesOptions
Chosen = TypeVar("Chosen", bound=SetOptions)


class Way(NamedTuple):
    """A candidate that has not been sketched."""

    least_cost: float
    name: str
    options: Options
    """What makes it at full size."""


@dataclass(frozen=True, eq=False)
class Candidate:
    name: str
    options: Options
    flaws: Flaws
    cost: float
    size: tuple[int, int]
    """About the (width, height) of a tile at full size."""


def best_candidate(
    survey: Survey, options: Options, search: Callable[[], None], progress: Progress = silent
) -> Candidate:
    """The cheapest of the candidates that `options` leave open, or the one that they name.

    `search` has the survey look for pieces. It is called only if they could win.
    """
    ways, asked = _ways(survey, options), getattr(options, "candidate", None)
    best: Candidate | None = None
    for number, way in enumerate(each for each in ways if asked in (None, each.name)):
        progress(number / len(ways), "Trying candidates")
        if way.name == "pieces":
            if best and best.name == "quarter" and best.flaws.total < _FLAWLESS:
                continue
            search()
            if not survey.pieces:
                continue
        if best is None or way.least_cost < best.cost:
            candidate = _judged(survey, way)
            best = candidate if best is None or candidate.cost < best.cost else best
    if best is None:
        others = ", ".join(way.name for way in ways if way.name not in (asked, "pieces"))
        raise SeamlessError(f"candidate {asked} does not suit this source and these options: try {others}")
    return best


def all_candidates(survey: Survey, options: Options) -> list[Candidate]:
    """Every candidate that `options` leave open, the cheapest first. Pieces must have been looked for."""
    ways = (way for way in _ways(survey, options) if survey.pieces or way.name != "pieces")
    return sorted((_judged(survey, way) for way in ways), key=lambda each: each.cost)


def _ways(survey: Survey, options: Options) -> list[Way]:
    """The ways to quilt, the cheapest first, with the laying of pieces second if it is allowed."""
    if isinstance(options, PiecesOptions):
        return [Way(0.0, "pieces", options.sized_for(survey.size))]
    ways = _quilts(
        survey, as_options_of(QuiltOptions, options), options.variants or more_variants(survey.size)
    )
    if isinstance(options, AutomaticOptions) and suits_pieces(options):
        pieces = as_options_of(PiecesOptions, options).sized_for(survey.size)
        ways.insert(1, Way(_REPETITION["pieces"], "pieces", pieces))
    return ways


def _quilts(survey: Survey, options: QuiltOptions, more: int) -> list[Way]:
    """The ways to quilt, the cheapest first. Those that cannot hide a repeat by turning get `more` tiles."""
    check_patch(options.patch, survey.side)
    free, oblong = options.symmetry == "auto", len(set(width_and_height(options.size or 1))) > 1
    may_be_large = min(width_and_height(options.size or survey.side)) > _LEAST_CELL * survey.side
    may_be_large &= options.patch is None
    cut_up = _CUT_UP * survey.reference(options.even_light).broad_share if may_be_large else 0.0
    patch = round(LARGE_PATCH * survey.side)

    stepping = replace(options, symmetry="translate" if free else options.symmetry)
    if cut_up > _REPETITION["large"] and survey.small.tileable:
        stepping = replace(stepping, patch=patch)
    ways, unseen = _in_step(survey, stepping)
    options = replace(options, in_step=False) if ways else options

    symmetries = ("quarter", "half", "translate")[oblong:] if free else (options.symmetry,)
    costs = {
        each: _turned(survey, each) + _REPETITION[each if free else "translate"] + unseen
        for each in symmetries
    }
    for each, cost in costs.items():
        variants = options.variants if each == "quarter" else more
        ways.append(Way(cost + cut_up, each, replace(options, symmetry=each, variants=variants)))
    if may_be_large:
        best = min(costs, key=costs.__getitem__)
        upright = survey.small.tileable and survey.statistics.sidedness > _ANY_SIDE
        symmetry = "translate" if free and best == "half" and upright else best
        large = replace(options, symmetry=symmetry, patch=patch, variants=more)
        ways.append(Way(costs[best] + _REPETITION["large"], "large", large))
    return sorted(ways, key=lambda way: way.least_cost)


def _in_step(survey: Survey, options: QuiltOptions) -> tuple[list[Way], float]:
    """The way that keeps in step with the lattice, if there is one, and what the other ways must pay."""
    repeat = survey.decision(options).repeat
    if repeat is None:
        return [], 0.0
    periods = [each for each in (repeat.grid.across, repeat.grid.down) if each]
    few = len(periods) == 2 and math.prod(periods) > _FEW_PERIODS * math.prod(survey.size)
    cost = _turned(survey, options.symmetry) + _REPETITION["few periods" if few else "lattice"]
    return [Way(cost, "lattice", options)], _UNSEEN * _is_too_fine(survey)


def _is_too_fine(survey: Survey) -> bool:
    """Whether the source has a lattice that a sketch cannot resolve."""
    periods = (survey.repeat.grid.across, survey.repeat.grid.down) if survey.repeat else ()
    return any(each and each * survey.scale < _FINEST_PERIOD for each in periods)


def _judged(survey: Survey, way: Way) -> Candidate:
    options = way.options
    if isinstance(options, PiecesOptions):
        sketch, flaws = survey.judged(options)
        cost = way.least_cost + flaws.total
        if (bond := sketch.origin["chosen"]["bond"]) in _RELAID:
            # Between new joints, a change in the edges' directions is a lost bond, and counts twice.
            cost += _RELAID[bond] + flaws.turned
        return Candidate(way.name, options, flaws, cost, survey.size)
    if survey.repeat:
        nothing_to_see = way.name == "lattice" and _is_too_fine(survey)
    else:
        nothing_to_see = survey.reference(options.even_light).is_plain
    # What turning does to patches is known exactly, and is in the least cost already.
    flaws = Flaws() if nothing_to_see else replace(survey.judged(options)[1], turned=0.0)
    cost, size = way.least_cost + flaws.total, survey.decision(options).size
    return Candidate(way.name, options, replace(flaws, turned=_turned(survey, options.symmetry)), cost, size)


def notes_on(candidate: Candidate, survey: Survey) -> list[str]:
    """A line that says what was chosen and why, and a warning if it is poor."""
    options = candidate.options
    if isinstance(options, PiecesOptions):
        notes = list(survey.judged(options)[0].origin["notes"])
    else:
        kind = "large patches" if candidate.name == "large" else "patches"
        (width, height), reason = candidate.size, _reason(survey, candidate, options)
        notes = [f"Chose {options.symmetry} tiles of {width}x{height} from {kind}: {reason}"]
    flaws = dataclasses.asdict(candidate.flaws)
    # A bond that was asked for is meant to differ from the source's.
    if candidate.flaws.is_poor and getattr(options, "bond", "source") == "source":
        worst = max(flaws, key=flaws.__getitem__)
        notes.append(WarningNote(f"A poor result: {_POOR_BECAUSE[worst]}"))
    return notes


def as_options_of(kind: type[Chosen], options: SetOptions) -> Chosen:
    """The same options for one method. What is left automatic takes that method's default."""
    given = {name: value for name, value in dataclasses.asdict(options).items() if value is not None}
    return kind.take(given)


def _turned(survey: Survey, symmetry: str) -> float:
    return turning_flaw(survey.statistics, len(TURNS[symmetry]))


def _reason(survey: Survey, candidate: Candidate, options: QuiltOptions) -> str:
    known, turns = survey.statistics, len(TURNS[options.symmetry])
    stepping = survey.decision(replace(options, in_step=True))
    if stepping.reason and (options.in_step or not stepping.repeat):
        return stepping.reason
    if candidate.flaws.turned > _FLAWLESS:
        return "turning changes its look, but hides repeats"
    if turns == 4:
        return "the surface has no direction, no period and no one-sided light"
    if turning_flaw(known, 2) > _FLAWLESS:
        return "the surface is lit from one side"
    if turning_flaw(known, 4) > _FLAWLESS:
        return f"the surface has a direction, at {known.angle:.0f} degrees"
    return "of the candidates, this is most like the source"
