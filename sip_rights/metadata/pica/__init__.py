"""Reads facts from PICA+ title records and authority records."""
