"""PICA, MARC, MODS, the rights table and SRU: each turns its format into the same plain facts."""
