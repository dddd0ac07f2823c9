"""Choosing the rights record of a package, given the sources and what is remembered of its past."""
