"""What surrounds the pages: their list, the header and footer, and the first HTML."""
