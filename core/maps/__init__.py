"""The maps of a surface: their names, their conventions and their light."""
