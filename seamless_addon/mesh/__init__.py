"""What is read from meshes and written to them."""
