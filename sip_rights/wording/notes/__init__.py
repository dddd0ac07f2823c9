"""Judges general notes, in which people restrict a work in words that no list foresees."""
