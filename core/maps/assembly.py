"""The maps of a surface: those that the names promise, put right where the pixels say otherwise."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..errors import SeamlessError, WarningNote
from ..pixels import Array
from ..tileset import COLOR_MAPS, MAP_NAMES
from . import appearance
from .appearance import SURE_AGREEMENT
from .conventions import Stored, Taken, conformed
from .file_names import is_image
from .names import Match, Pick
from .normals import negate
from .revision import Revised, revised
from .vocabulary import Content

Reader = Callable[[Path, bool], Stored]
"""Gives a file's pixels. It is told whether they are wanted as colours."""

_MAY_BE = {"bump": {"normal"}, "mask": {"metallic", "ao", "roughness"}}
"""What else files of these names often turn out to be."""


def best_color(paths: Sequence[Path], read: Reader) -> list[Path]:
    """Returns the files that look most like a colour map, if a normal map is among `paths`."""
    looks = {}
    for path in paths:
        with suppress(SeamlessError):
            image = read(path, False).image
            looks[path] = (
                "normal" if appearance.is_normal_map(image) else "grey" if appearance.is_grey(image) else ""
            )
    if "normal" not in looks.values():
        return list(paths)
    return [p for p in looks if not looks[p]] or [p for p in looks if looks[p] == "grey"]


class Assembly:
    """Reads the files of `found`, and of its spares only those that may fill a gap."""

    def __init__(self, found: Match, read: Reader, normals: str) -> None:
        self._read, self._normals, self._barred = read, normals, found.barred
        self._guessed: set[str] = set()
        self._refused: list[Revised] = []
        self._reasons = dict(found.left_out)
        self.maps: dict[str, Taken] = {}
        self.warnings: list[str] = []
        for path in dict.fromkeys(pick.path for pick in found.picks):
            self._take([pick for pick in found.picks if pick.path == path], needed=True)
        tried = {(pick.word, pick.content) for pick in found.picks if pick.word in _MAY_BE}
        for pick in found.spares:
            may_be = _MAY_BE.get(pick.word, set()) if (pick.word, pick.content) not in tried else set()
            if self._missing([pick.content.name, *may_be]):
                tried.add((pick.word, pick.content))
                self._take([pick], needed=False)
        self._exchange_color_and_normal()
        for name in ("normal", "height"):
            for path in found.unlabelled:
                self._recognise(path, name)
        self._turn_height()
        if not self.maps:
            said = "; ".join(f"{path}: {reason}" for path, reason in self.left_out.items())
            raise SeamlessError(f"none of these is a map that can be used: {said}")
        self.maps = {name: self.maps[name] for name in MAP_NAMES if name in self.maps}
        self.warnings += [WarningNote(taken.warning) for taken in self.maps.values() if taken.warning]
        for pick, _, _, refusal in self._refused:
            if pick.path not in self.left_out and self._missing([pick.content.name]):
                self._warn(f"{pick.path.name} gives no {pick.content.name}: {refusal}")
        if (normal := self.maps.get("normal")) and normal.doubtful:
            self._warn(f"{normal.pick.path.name} is used as the normal map, but does not look like one")

    @property
    def left_out(self) -> dict[Path, str]:
        used = {taken.pick.path for taken in self.maps.values()}
        return {path: self._reasons[path] for path in sorted(self._reasons.keys() - used, key=str)}

    def _missing(self, names: Iterable[str]) -> bool:
        return any(name not in self.maps and name not in self._barred for name in names)

    def _warn(self, text: str) -> None:
        self.warnings.append(WarningNote(text))

    def _take(self, picks: list[Pick], *, needed: bool) -> None:
        path = picks[0].path
        try:
            stored = self._read(path, picks[0].content.name in COLOR_MAPS)
        except SeamlessError as error:
            # A set can do without a map of a format that is not read, but not without its colour.
            if needed and (is_image(path) or any(p.chosen or p.content.name == "color" for p in picks)):
                raise
            self._reasons[path] = WarningNote(f"it {str(error).removeprefix(f'{path} ')}")
            return
        for each in revised(picks, stored.image):
            self._offer(each, needed=needed)

    def _offer(self, offer: Revised, *, needed: bool) -> None:
        pick, name = offer.pick, offer.pick.content.name
        if offer.refusal:
            self._reasons[pick.path] = WarningNote(offer.refusal)
            self._refused.append(offer)
        elif self._missing([name]) or (needed and not offer.guessed and name in self._guessed):
            if name in self.maps:
                self._reasons[self.maps[name].pick.path] = f"{name} comes from {pick.path.name}"
            taken = conformed(self._read(pick.path, name in COLOR_MAPS), pick, self._normals)
            self.maps[name] = taken._replace(steps=[*filter(None, [offer.why]), *taken.steps])
            (self._guessed.add if offer.guessed else self._guessed.discard)(name)
        elif needed and not self._reasons.get(pick.path):
            other = self.maps.get(name)
            fate = f"{name} comes from {other.pick.path.name}" if other else f"{name} is not wanted"
            self._reasons[pick.path] = f"{name} {offer.why}, and {fate}" if offer.why else fate

    def _as(self, name: str, path: Path) -> None:
        self._offer(Revised(Pick(path, Content(name)), "by its pixels", guessed=True), needed=False)

    def _exchange_color_and_normal(self) -> None:
        color, normal = self.maps.get("color"), self.maps.get("normal")
        if not color or color.pick.chosen or "normal" in self._barred:
            return
        if (not normal or (normal.doubtful and not normal.pick.chosen)) and appearance.is_normal_map(
            color.image
        ):
            del self.maps["color"]
            self.maps.pop("normal", None)
            self._as("normal", color.pick.path)
            if normal:
                self._as("color", normal.pick.path)

    def _recognise(self, path: Path, name: str) -> None:
        """Takes a file whose name says nothing as the normals, or as the height that goes with them."""
        normal = self.maps.get("normal")
        if self._missing([name]) and path in self.left_out and (name == "normal" or normal) and self.maps:
            with suppress(SeamlessError):
                image = self._read(path, False).image
                if not any(_same_shape(image, taken.image) for taken in self.maps.values()):
                    return
                if normal is None:
                    fits = appearance.is_normal_map(image)
                else:
                    fits = appearance.is_grey(image) and appearance.agreement(image, normal.image) > 0.6
                if fits:
                    self._as(name, path)

    def _turn_height(self) -> None:
        """Inverts a "depth" map that the other maps show to be upside down, or warns of a height."""
        height, normal, ao = (self.maps.get(name) for name in ("height", "normal", "ao"))
        if not height or height.pick.chosen or not (normal or height.pick.word == "depth"):
            return
        sign, witness = (appearance.agreement(height.image, normal.image), "normals") if normal else (0.0, "")
        if height.pick.word != "depth":
            if sign < -SURE_AGREEMENT:
                name = height.pick.path.name
                self._warn(f"{name} is high where the normals are low: if it looks wrong, invert the height")
            return
        if abs(sign) < 0.1 and ao:
            sign, witness = appearance.likeness(height.image, ao.image), "ambient occlusion"
        if abs(sign) < 0.1:
            height.steps.append("white is high for want of any sign")
        elif sign > 0:
            height.steps.append(f"white is high by the {witness}")
        else:
            pick = replace(height.pick, content=replace(height.pick.content, inverted=True))
            steps = [*height.steps, f"white is deep by the {witness}", "inverted"]
            self.maps["height"] = Taken(pick, negate(height.image), steps)


def _same_shape(one: Array, other: Array) -> bool:
    return bool(np.isclose(one.shape[0] * other.shape[1], one.shape[1] * other.shape[0], rtol=0.01))
