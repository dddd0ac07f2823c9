"""Reading facts from MODS records."""
