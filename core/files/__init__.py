"""Files without Blender: image headers and writers, zips, `tileset.json`, and safe replacing."""
