"""Lays whole bricks, planks and stones: every tile has the same joints, and other faces between them."""
