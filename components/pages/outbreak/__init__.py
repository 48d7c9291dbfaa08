"""The Test and trace page."""
