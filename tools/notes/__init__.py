"""Trains and measures the classifier for notes."""
