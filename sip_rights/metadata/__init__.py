"""The readers of metadata. Each turns one format, such as MODS, MARC or PICA, into the same kinds of fact."""
