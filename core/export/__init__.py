"""A material's choice of tiles as plain UVs, on a mesh that is cut at the borders of the cells."""
