"""Reads facts from MODS records."""
