"""The Image Editor's panel and tools."""
