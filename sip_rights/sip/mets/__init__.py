"""Reading a METS SIP, and putting a rights record into it."""
