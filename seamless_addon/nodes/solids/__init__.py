"""The node groups of solid textures."""
