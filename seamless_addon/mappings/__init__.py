"""The ways to lay tiles on a mesh, one module each, and the material that is built with one."""
