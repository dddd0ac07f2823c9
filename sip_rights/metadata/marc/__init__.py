"""Reads facts from MARC 21 title records and authority records."""
