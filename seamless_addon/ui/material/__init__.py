"""The Material panels, in the 3D View and in the Shader Editor."""
