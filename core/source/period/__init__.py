"""Surfaces that repeat: bricks, planks, weave."""
