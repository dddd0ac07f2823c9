"""Parsing XML safely, and explaining its errors."""
