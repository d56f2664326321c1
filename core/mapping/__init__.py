"""Where the points of a mesh lie on the tiled plane."""
