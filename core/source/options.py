"""How the files of a source are read."""

from __future__ import annotations

from dataclasses import dataclass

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

    def __post_init__(self) -> None:
        super().__post_init__()
        self.thousands()

    def thousands(self) -> float | None:
        """The resolution in K."""
        return None if self.resolution is None else parse_resolution(self.resolution)
