"""Watches an inbox folder: processes each package once it has fully arrived, and then moves the producer's delivered
copy (the "original") into the output folder.
"""
