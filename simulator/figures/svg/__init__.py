"""Plotly figures drawn as SVG with no browser, for the first paint, embeds and images."""
