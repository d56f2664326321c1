"""Operators, panels and their properties."""
