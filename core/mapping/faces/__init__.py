"""Cells on the faces of a mesh, with no unwrap."""
