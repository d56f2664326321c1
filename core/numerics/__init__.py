"""Numerical tools that know nothing of tiles: Fourier, graphs, hashing, warps and formulas."""
