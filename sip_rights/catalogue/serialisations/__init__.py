"""The forms in which catalogues export their records. Each reader yields the same `Entry`."""
