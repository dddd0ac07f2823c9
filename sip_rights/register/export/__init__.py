"""Exports the history and the rights of the output folder's packages as PREMIS, for other archives."""
