"""Verifies a package, assesses its rights and saves the result, when it is delivered and when it is assessed again."""
