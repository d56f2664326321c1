"""Synthesis from multi-distance co-occurrence matrices, after Endo, Tokunaga and Yamada."""
