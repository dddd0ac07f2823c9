"""One reader for each form in which catalogues export their records."""
