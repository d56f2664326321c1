"""Whatever went wrong, as a line for the artist."""

import traceback

from ....core.errors import MissingFileError, SeamlessError


def explained(error: Exception) -> str:
    if isinstance(error, SeamlessError):
        return str(error) + ": check the path, or choose another" * isinstance(error, MissingFileError)
    if isinstance(error, MemoryError):
        return "There is not enough memory: ask for a smaller size or fewer tiles"
    if isinstance(error, OSError):
        file = error.filename or "A temporary file"
        return f"{file} cannot be used: {error.strerror or error}. Check the disk, and try again"
    traceback.print_exception(error)
    cause = " ".join(f"{type(error).__name__}: {error}".split())
    return f"Seamless Textures met a fault of its own ({cause}). Please report it, with the console's text"
