"""Cubes of solid texture that join at any of a cube's 24 turns, as Hashimoto and Shimohara proposed."""
