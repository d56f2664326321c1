"""Tiles on any mesh at their true size: a few large charts, which overlap where they are cut."""
