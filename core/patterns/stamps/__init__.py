"""Random writing (Hashimoto and Shimohara, section 5; Yamada 2.2.3, 2.3.3 and 2.3.6)."""
