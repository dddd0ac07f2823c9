"""The types in which the parsers of metadata pass what they have read to the copyright rules."""
