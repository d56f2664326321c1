"""Finds the bricks, planks or stones of a source, and the joints between them."""
