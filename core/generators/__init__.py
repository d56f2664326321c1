"""From a source, or from paint, to a tile set."""
