"""Speed and memory, each beside its target. `scripts/benchmark [NAME...]` runs them; pytest does not."""
