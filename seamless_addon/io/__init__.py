"""Images, sources and sets, between files, data-blocks and arrays."""
