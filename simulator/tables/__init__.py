"""Turns a file's bytes into rows of cells, for every reader of tables."""
