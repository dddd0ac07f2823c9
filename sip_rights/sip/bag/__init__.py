"""Reading a BagIt bag, and putting a rights record into it."""
