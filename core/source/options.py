"""How the files of a source are read."""

from __future__ import annotations

from dataclasses import dataclass

from ..maps import choices
from ..maps.name_tokens import parse_resolution
from ..options import Options, option


@dataclass(frozen=True, kw_only=True)
class SourceOptions(Options):
    normals: str = option(
        "auto",
        "choice",
        "Normals",
        "The convention of the source's normal map",
        choices={
            "auto": ("Automatic", "Tell it from the name or the pixels"),
            "opengl": ("OpenGL", "Green points up, as in Blender"),
            "directx": ("DirectX", "Green points down, as in Unreal"),
        },
    )
    resolution: str | None = option(
        None, "text", "Resolution", "Which of a set's resolutions to read, as in 2K, or the highest up to 8K"
    )
    map: str | None = option(
        None,
        "text",
        "Maps",
        "Which file is which map, as in roughness=rock.png:green. Add :invert to invert it. "
        "ROLE=none leaves a map out, and none=FILE a file",
    )
    """Entries joined by "|". A list of them, or a dict by role, is taken too."""

    def __post_init__(self) -> None:
        if self.map is not None:
            object.__setattr__(self, "map", choices.to_text(choices.parse(self.map)) or None)
        super().__post_init__()
        self.thousands()

    def thousands(self) -> float | None:
        """Returns the resolution in K."""
        return None if self.resolution is None else parse_resolution(self.resolution)
