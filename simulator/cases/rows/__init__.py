"""Stage 3: which rows to read, by place, status and group."""
