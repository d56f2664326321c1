"""Tile sets made from nothing: stamps, fractals and waves."""
