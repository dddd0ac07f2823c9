"""Readers for blocks of XML in other formats than MODS, MARC and PICA, such as PREMIS and Dublin Core."""
