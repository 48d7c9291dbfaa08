"""Stage 2: a file's sheets, and the role of each column in them."""
