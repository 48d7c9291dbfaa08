"""Stage 1: what a single cell or heading means."""
