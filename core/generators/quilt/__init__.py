"""Tiles from a source by image quilting (Efros and Freeman)."""
