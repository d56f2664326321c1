"""Solid textures by pixel shift (Okada, Yokoi and Toriwaki): a base pattern, read at a shifted point."""
