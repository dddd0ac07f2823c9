"""Finding the catalogue records of a package in export files, in indexes of them or on an SRU server."""
