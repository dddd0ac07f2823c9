"""The types in which the readers of metadata tell the rules what a source says."""
