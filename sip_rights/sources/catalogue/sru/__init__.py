"""Asking a live catalogue over SRU."""
