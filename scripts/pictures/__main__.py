"""Usage: python -m seamless_textures.scripts.pictures FOLDER [NAME...]"""

import sys
from pathlib import Path

from . import PICTURES
from .rendering import empty_file
from .sheets import write


def main(folder: str, *names: str) -> None:
    if unknown := set(names) - set(PICTURES):
        sys.exit(f"there is no picture of {', '.join(sorted(unknown))}: choose from {', '.join(PICTURES)}")
    for name in names or PICTURES:
        empty_file()
        write(PICTURES[name](), Path(folder).resolve() / f"{name}.jpg")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
