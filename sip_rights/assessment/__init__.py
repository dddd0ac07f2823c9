"""Choosing a package's rights record, from its metadata, catalogue data, the rights table and earlier assessments."""
