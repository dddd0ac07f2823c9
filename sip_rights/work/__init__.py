"""Runs the pipeline for many packages, in local processes or through a queue, and runs the hooks afterwards."""
