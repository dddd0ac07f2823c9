"""Facts in free text, whatever the format: makers, years and media."""
