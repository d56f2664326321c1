"""What is done to a source before and after it is quilted."""

from __future__ import annotations

from dataclasses import dataclass

from ...errors import SeamlessError
from ...options import Options, option
from . import marks

FORMS = {"crop": "X,Y,WIDTH,HEIGHT", "corners": "X,Y X,Y X,Y X,Y"}


@dataclass(frozen=True, kw_only=True)
class PhotoOptions(Options):
    """`crop` and `corners` may be given as sequences of numbers too. They are kept as text."""

    crop: str | None = option(
        None, "text", "Crop", "Use only this part: X,Y,WIDTH,HEIGHT in pixels from the top left"
    )
    corners: str | None = option(
        None,
        "text",
        "Corners",
        "Straighten from the corners of what is a rectangle on the surface: X,Y X,Y X,Y X,Y, going round",
    )
    straighten: bool | None = option(
        None,
        "bool",
        "Straighten",
        "Find the slant at which a photo was taken and, where it is plain, undo it. Corners override it",
    )
    aspect: float | None = option(
        None, "float", "Aspect", "That rectangle's true width over its height", low=0.02, high=50
    )
    beyond: bool = option(
        False, "bool", "Beyond Corners", "Use the surface around that rectangle too, as far as it is sharp"
    )
    mask_shapes: str | None = option(
        None,
        "text",
        "Mask Shapes",
        "What must not be copied: disc X,Y,RADIUS; rect X,Y,WIDTH,HEIGHT; stroke RADIUS,X,Y,X,Y,...",
    )
    auto_mask: bool = option(
        True,
        "bool",
        "Leave Out Stray Objects",
        "Mask what a photo shows only once and unlike all else: a door in a wall, one leaf on stones",
    )
    derive: bool = option(
        False, "bool", "Derive Maps", "Work out the height, normal and roughness maps that the source lacks"
    )
    derive_strength: float = option(1.0, "float", "Strength", "How steep derived normals are", low=0, high=10)

    def __post_init__(self) -> None:
        for name, form in FORMS.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, marks.written(marks.numbers(value, name, form)))
        super().__post_init__()
        marks.shapes(self.mask_shapes or "")
        if self.aspect and not self.corners:
            raise SeamlessError("aspect needs corners: it is the shape of the rectangle between them")
        if self.crop and min(self.numbers("crop")[2:]) < 1:
            raise SeamlessError(f"crop {self.crop} is empty: it is {FORMS['crop']}")

    def numbers(self, name: str) -> list[float]:
        return marks.numbers(getattr(self, name), name, FORMS[name])
