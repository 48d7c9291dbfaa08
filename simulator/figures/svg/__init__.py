"""The same figures as SVG, for the first paint, embeds and images. It needs no browser."""
