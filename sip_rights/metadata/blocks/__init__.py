"""Readers for the blocks of XML that state rights, wherever they stand."""
