"""Tile sets made from nothing but options: stamps, fractals and waves."""
