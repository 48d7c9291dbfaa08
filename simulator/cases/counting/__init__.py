"""Stage 4: from the chosen rows to one count for each date."""
