"""Exports what the register knows as PREMIS, for other archives."""
