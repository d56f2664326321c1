"""Stock shader nodes: a small builder, then one module for each graph."""
