"""Finding the catalogue records of a package in exports, in indexes or on an SRU server."""
