"""Figures for a tile set, as expectations over all its layouts, and advice from them."""
