"""Reads what a METS says about its item, and works out which of its sections are about something else."""
