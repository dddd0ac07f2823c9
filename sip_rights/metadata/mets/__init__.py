"""Reads what a METS says about the packaged work (the "item"), and finds which sections are about something else."""
