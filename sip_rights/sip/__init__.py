"""METS SIPs and BagIt bags: reading their ids, checksums and metadata, and putting a rights record into them."""
