"""The manual's pictures, made from the project's own generators through `api` and `core.__all__`.

Each module of `TOPICS` has a `PICTURES` table: a file's name, and the function that makes its pixels.
"""

from . import exporting, generators, materials, pieces, ready, scenes, solids, sources

TOPICS = (scenes, sources, generators, materials, pieces, ready, solids, exporting)
PICTURES = {name: make for topic in TOPICS for name, make in topic.PICTURES.items()}
