"""Parses metadata that is not XML, such as JSON, CSV, tag files and prose, into values with their labels."""
