"""The node groups that lay a tile set."""
