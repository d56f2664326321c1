"""All that imports bpy. Programs start at `api`."""
