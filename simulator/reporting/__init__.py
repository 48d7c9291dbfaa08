"""Separates quirks of reporting from changes in transmission."""
