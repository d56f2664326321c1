"""Tiles in the place of an artist's own Image Texture nodes."""
