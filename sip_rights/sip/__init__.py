"""METS SIPs and bags: where their ids, checksums and record are, and how to put a record in."""
