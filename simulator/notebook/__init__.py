"""What makes the library pleasant in a notebook: charts, summaries and presets by name."""
