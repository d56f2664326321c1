"""Export and baking: our materials as plain textures on plain UVs."""
